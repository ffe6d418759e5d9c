import type { BddManager } from "../bdd/manager.js";
import type { Bdd } from "../bdd/node-table.js";
import { Conversion } from "./conversion.js";
import { countPassing } from "./counting.js";
import { cyclicSteps } from "./cyclic-steps.js";
import { depthsOf, digitsOf, type Digit } from "./digits.js";
import { EMPTY, IDENTITY, Relations, type Relation } from "./relations.js";
import { Saturation, type Context } from "./saturation.js";
import { MddTable, NONE, type Mdd } from "./table.js";
import type { Event } from "./tier.js";

/** A step here takes about as long as so many on binary diagrams. */
const WEIGHT_OF_A_STEP = 2;

/**
 * Sets of states as multi-valued diagrams, on which steps are taken, beside the binary diagrams of the
 * same sets. Those must keep their order, so that a bit is its own level.
 *
 * A set begins at some depth, and has no digit above that. It is valid until the next `collectIfDue`
 * or saturation, unless it is held.
 */
export class MddManager {
  readonly relations: Relations;
  /** From the top. */
  readonly digits: readonly Digit[];
  private readonly depths: readonly number[];
  private readonly table: MddTable;
  private readonly conversion: Conversion;
  private readonly context: Context;
  private saturations = 0;

  constructor(
    private readonly bdd: BddManager,
    variables: readonly Digit[],
  ) {
    const { nodes, counter, options } = bdd.space;
    const digits = variables.flatMap(digitsOf).sort((a, b) => a.bits[0] - b.bits[0]);
    const table = new MddTable(digits.length, {
      ...options,
      count: (steps) => counter.count(WEIGHT_OF_A_STEP * steps),
      // The binary cache has the conversions, which name these nodes.
      onCollection: () => nodes.clearCache(),
    });
    [this.digits, this.depths, this.table] = [digits, depthsOf(digits), table];
    this.relations = new Relations(table, nodes, digits);
    this.conversion = new Conversion(nodes, table, digits);
    this.context = { table, digits, relations: this.relations, counter };
  }

  /** Of the first digit that has one of some bits; or else the number of digits. */
  depthOf(bits: readonly number[]): number {
    return bits.reduce((least, bit) => Math.min(least, this.depths[bit]), this.digits.length);
  }

  fromBdd(states: Bdd, depth: number): Mdd {
    const { roots } = this.table;
    const { length } = roots;
    try {
      return this.conversion.toMdd(states, depth);
    } finally {
      roots.length = length;
    }
  }

  toBdd(states: Mdd, depth: number): Bdd {
    const result = this.bdd.space.run(() => this.conversion.toBdd(states, depth));
    this.conversion.note(result, depth, states);
    return result;
  }

  union(f: Mdd, g: Mdd): Mdd {
    return this.table.kernel.union(f, g, 0);
  }

  intersection(f: Mdd, g: Mdd): Mdd {
    return this.table.kernel.intersection(f, g, 0);
  }

  difference(f: Mdd, g: Mdd): Mdd {
    return this.table.kernel.without(f, IDENTITY, g, 0);
  }

  /** The relation touches no digit above the depth, and has no step from `done`. */
  image(states: Mdd, relation: Relation, depth: number, done: Mdd = NONE): Mdd {
    if (states === NONE || relation === EMPTY) return NONE;
    return this.table.kernel.image(states, done, relation, NONE, depth);
  }

  /** Those of the states from which no step of a relation leads to a target. */
  notLeadingTo(states: Mdd, relation: Relation, targets: Mdd, depth: number): Mdd {
    return relation === EMPTY
      ? states
      : this.table.kernel.without(states, relation, targets, depth);
  }

  /** For each relation a part of it, which has every step that is on a cycle of them all among the states. */
  cyclicSteps(parts: readonly Relation[], states: Mdd, depth: number): Relation[] {
    const values = this.digits.map(() => 0);
    this.table.addValues(states, depth, values);
    return cyclicSteps(this.relations, parts, values);
  }

  saturation(events: readonly Event[]): Saturation {
    return new Saturation(this.context, events, this.saturations++);
  }

  /** The states are exact up to 2^53. */
  measure(states: Mdd): { states: number; edges: number } {
    return this.table.measure(states);
  }

  /** How many of the states pass each test, in sum. A test is the identity on those that pass it. Nothing, if that takes too much memory. */
  countPassing(states: Mdd, tests: readonly Relation[], depth: number): bigint | undefined {
    return countPassing(this.context, states, tests, depth);
  }

  /** Whatever the holder lists at the time stays valid, until the function that this gives is called. */
  hold(holder: () => Iterable<Mdd>): () => void {
    const { holders } = this.table;
    holders.add(holder);
    return () => holders.delete(holder);
  }

  collectIfDue(): void {
    this.table.collectIfDue();
  }
}
