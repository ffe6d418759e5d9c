import type { BddManager } from "../bdd/manager.js";
import { FALSE, not, type Bdd } from "../bdd/node-table.js";
import { clustersOf, productAlong, scheduleOf, type Direction, type Stage } from "./schedule.js";

/** Bits are named by their variables for the current state. */
export interface ActionBits {
  /** All others keep their values, which the relation need not say. */
  readonly changed: readonly number[];
  readonly inputs: readonly number[];
  /** The value of the selector, as a cube. */
  readonly selection: Bdd;
}

/** A condition on steps, as it is for one action. */
interface Condition {
  readonly f: Bdd;
  readonly isOfStates: boolean;
}

const MOST_CONDITIONS_REMEMBERED = 256;

/** The steps of one action. A `condition` is over the current state, the inputs and the next state. */
export class Relation {
  private clusters: readonly Bdd[] = [];
  private readonly directions: Record<"forward" | "backward", Direction>;
  private schedules: { forward?: Stage[]; backward?: Stage[] } = {};
  private readonly conditions = new Map<Bdd, Condition>();
  private readonly changed: ReadonlySet<number>;
  private readonly cubes: Record<"current" | "next" | "selector", Bdd>;

  constructor(
    private readonly bdd: BddManager,
    readonly bits: ActionBits,
    parts: readonly Bdd[],
  ) {
    const { changed, inputs, selection } = bits;
    const next = changed.map((bit) => bit + 1);
    this.changed = new Set(changed);
    this.directions = {
      forward: { quantified: [...changed, ...inputs], absent: [...next, ...inputs] },
      backward: { quantified: [...next, ...inputs], absent: [...changed, ...inputs] },
    };
    this.cubes = {
      current: bdd.cube(changed),
      next: bdd.cube(next),
      selector: bdd.cube(bdd.support(selection)),
    };
    this.clusters = clustersOf(
      parts.map((part) => this.specialised(part)),
      this.directions.forward,
      bdd,
    );
  }

  /** Its owner holds them. */
  *roots(): Iterable<Bdd> {
    yield* [this.bits.selection, ...this.clusters, ...Object.values(this.cubes)];
    for (const { quantified } of Object.values(this.schedules).flat()) yield quantified;
    for (const [condition, { f }] of this.conditions) yield* [condition, f];
  }

  extended(bits: readonly number[], parts: readonly Bdd[]): Relation {
    const changed = [...bits, ...this.bits.changed];
    return new Relation(this.bdd, { ...this.bits, changed }, [...parts, ...this.clusters]);
  }

  /** From now on only the steps from these states matter. */
  simplify(states: Bdd): void {
    const { bdd } = this;
    const simpler = this.clusters.map((cluster) => {
      const restricted = bdd.restrict(cluster, states);
      return bdd.size(restricted) < bdd.size(cluster) ? restricted : cluster;
    });
    [this.clusters, this.schedules] = [clustersOf(simpler, this.directions.forward, bdd), {}];
  }

  image(states: Bdd, condition: Bdd): Bdd {
    const { bdd } = this;
    return bdd.scope(() => {
      const first = bdd.and(states, this.conditionOf(condition).f);
      return bdd.rename(this.product("forward", first), this.cubes.next);
    });
  }

  preimage(states: Bdd, condition: Bdd): Bdd {
    const { bdd } = this;
    const { f, isOfStates } = this.conditionOf(condition);
    if (f === FALSE) return FALSE;
    return bdd.scope(() => {
      const targets = bdd.rename(states, this.cubes.current);
      return isOfStates
        ? bdd.and(this.product("backward", targets), f)
        : this.product("backward", bdd.and(targets, f));
    });
  }

  /** The inputs, with the selector, of the steps between two single states; and those states. */
  stepsBetween(from: Bdd, to: Bdd, condition: Bdd): Bdd {
    const { bdd } = this;
    const ends = bdd.and(from, bdd.rename(to, this.cubes.current));
    return bdd.all([ends, this.bits.selection, this.conditionOf(condition).f, ...this.clusters]);
  }

  /** Those with different inputs count separately. */
  countFrom(states: Bdd, stateBits: readonly number[]): bigint {
    const { bdd } = this;
    const variables = bdd.cube([...stateBits, ...this.directions.backward.quantified]);
    return bdd.count(bdd.all([states, ...this.clusters]), variables);
  }

  private product(direction: "forward" | "backward", first: Bdd): Bdd {
    if (first === FALSE) return FALSE;
    const stages = (this.schedules[direction] ??= scheduleOf(
      this.clusters,
      this.directions[direction],
      this.bdd,
    ));
    return productAlong(stages, first, this.bdd);
  }

  private conditionOf(condition: Bdd): Condition {
    const { bdd, conditions } = this;
    let known = conditions.get(condition);
    if (known) return known;
    if (conditions.size >= MOST_CONDITIONS_REMEMBERED) conditions.clear();
    const f = this.specialised(condition);
    const ofStep = new Set(this.directions.backward.quantified);
    conditions.set(
      condition,
      (known = { f, isOfStates: !bdd.support(f).some((each) => ofStep.has(each)) }),
    );
    return known;
  }

  /** With the value of the selector, and the current values of the bits that are kept, put in. */
  private specialised(condition: Bdd): Bdd {
    const { bdd } = this;
    return bdd.scope(() => {
      const selected = bdd.andExists(condition, this.bits.selection, this.cubes.selector);
      const kept = bdd
        .support(selected)
        .filter((each) => each % 2 === 1 && !this.changed.has(each - 1));
      const stay = kept
        .toReversed()
        .map((each) => not(bdd.xor(bdd.variable(each), bdd.variable(each - 1))));
      return kept.length === 0 ? selected : bdd.andExists(selected, bdd.all(stay), bdd.cube(kept));
    });
  }
}
