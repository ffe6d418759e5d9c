import { collectsEagerly } from "../../host/machine.js";
import type { Expression } from "../../model/expression.js";
import { bitsFor } from "../../model/intervals.js";
import { slotsIn, slotsReadBy } from "../../model/slots.js";
import { rangesOf } from "../../model/ranges.js";
import type { BddManager } from "../bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import { MddManager } from "../mdd/manager.js";
import type { Saturation } from "../mdd/saturation.js";
import { ALL, NONE, type Mdd } from "../mdd/table.js";
import type { Truth } from "../search/product.js";
import { ActionRelation } from "./action-relation.js";
import type { Analysis } from "./analysis.js";
import { definitionsOf } from "./definitions.js";
import { Execution } from "./execution.js";
import { BitLayout } from "./layout.js";
import { Sources } from "./sources.js";

/** Enough for any automaton that can be made. Bits that are not used cost nothing. */
const CLAIM_BITS = 20;
/** A test that takes more is worked out only for the states that have been found. */
const STEPS_FOR_A_TEST = 100_000;
const STEPS_IN_TESTS = 10;

/** In steps of the manager. A saturation that needs more goes on with a larger budget. */
export function firstBudget(): number {
  return collectsEagerly() ? 8 : 2 ** 13;
}

/** The reachable states of a system of processes, with its slots in one order. */
export class ProcessSpace {
  /** They lie above all others, and say who makes a step, and where a property's automaton is. */
  readonly selectorBits: readonly number[];
  readonly claimBits: readonly number[];
  readonly layout: BitLayout;
  readonly mdd: MddManager;
  /** Where a set of its states begins, below the automaton's bits. */
  readonly depth: number = CLAIM_BITS;
  /** One for each case of each action. */
  readonly relations: readonly ActionRelation[];
  readonly initial: Bdd;
  isComplete: boolean = false;
  /** The states found so far. Their binary diagram is made only when it is asked for. */
  private found: { readonly mdd: Mdd; bdd?: Bdd };
  private readonly saturation: Saturation;
  private readonly sources: Record<"enabled" | "fault", Sources>;
  private readonly truths = new Map<Expression, Truth | undefined>();

  constructor(
    readonly bdd: BddManager,
    readonly system: Analysis,
    order: readonly number[],
  ) {
    const newBits = (count: number): number[] => Array.from({ length: count }, () => bdd.addPair());
    this.selectorBits = newBits(bitsFor(system.actions.length + 1));
    this.claimBits = newBits(CLAIM_BITS);
    const layout = (this.layout = new BitLayout(bdd, system, system.domains, order));
    const mdd = (this.mdd = new MddManager(bdd, [
      ...this.claimBits.map((bit) => ({ bits: [bit], size: 2 })),
      ...layout.bits.map((bits, slot) => ({ bits, size: system.domains[slot].size })),
    ]));
    this.relations = definitionsOf(system, layout).map(
      (each) => new ActionRelation(layout, mdd, each),
    );
    this.sources = {
      enabled: new Sources(layout, mdd, this.relations, "enabled"),
      fault: new Sources(layout, mdd, this.relations, "fault"),
    };
    this.initial = bdd.keep(
      bdd.any(system.model.initialStates.map((state) => layout.cubeOf(state.entries()))),
    );
    this.found = { mdd: mdd.fromBdd(this.initial, this.depth) };
    bdd.hold(() => [this.found.bdd ?? FALSE]);
    mdd.hold(() => [this.found.mdd]);
    this.saturation = mdd.saturation(this.relations);
    this.include(this.initial);
  }

  /** Those found so far. Known steps among them lead to each; once it is complete, all their steps are known. */
  get reached(): Bdd {
    return (this.found.bdd ??= this.mdd.toBdd(this.found.mdd, this.depth));
  }

  /** Goes on for about so many steps. If it is cut short, nothing has changed. */
  advance(budget: number): void {
    const { states, isComplete } = this.saturation.run(this.found.mdd, ALL, this.depth, budget);
    for (const relation of this.relations) relation.requireCodes(states, this.depth);
    [this.found, this.isComplete] = [{ mdd: states }, isComplete];
  }

  /** Of the states found so far, and of their diagram. */
  measure(): { states: bigint; edges: number } {
    const { states, edges } = this.mdd.measure(this.found.mdd);
    return { states: Number.isSafeInteger(states) ? BigInt(states) : this.count(), edges };
  }

  count(states: Bdd = this.reached): bigint {
    const { bdd } = this;
    return bdd.count(states, bdd.cube(this.layout.bits.flat()));
  }

  /** The steps from the states found so far, given the sources of each relation. In lockstep those have the choices too. */
  countSteps(sources: readonly Bdd[]): bigint {
    const { bdd, mdd, layout } = this;
    if (!this.system.model.isLockstep) {
      const tests = sources.map((each) => mdd.relations.ofBdd(each));
      const count = mdd.countPassing(this.found.mdd, tests, this.depth);
      if (count !== undefined) return count;
    }
    const bits = bdd.cube([...layout.bits, ...layout.choices].flat());
    const mark = bdd.mark();
    let sum = 0n;
    for (const each of sources) {
      sum += bdd.count(this.reached, bits, each);
      bdd.release(mark);
    }
    return sum;
  }

  /** Those of some states that meet a condition. Here and below, the default is all that have been found. */
  where(condition: Bdd, among?: Bdd): Bdd {
    const { mdd, depth } = this;
    return mdd.toBdd(mdd.intersection(this.setOf(among), mdd.fromBdd(condition, depth)), depth);
  }

  /** Those that are known to have a step with a fault. */
  faulty(among?: Bdd): Bdd {
    const { mdd, depth } = this;
    return mdd.toBdd(mdd.image(this.setOf(among), this.sources.fault.identity, depth), depth);
  }

  /** Those that have no step. */
  deadlocks(among?: Bdd): Bdd {
    const stuck = this.withoutKnownSteps(among);
    if (this.isComplete) return stuck;
    this.include(stuck);
    return this.withoutKnownSteps(stuck);
  }

  private withoutKnownSteps(among: Bdd | undefined): Bdd {
    const { mdd, depth } = this;
    const states = this.setOf(among);
    return mdd.toBdd(mdd.notLeadingTo(states, this.sources.enabled.identity, states, depth), depth);
  }

  private setOf(states: Bdd | undefined): Mdd {
    const { bdd, mdd } = this.found;
    return states === undefined || states === bdd ? mdd : this.mdd.fromBdd(states, this.depth);
  }

  /** Where one of some actions makes a step. Like `truthOf`, it is right for the states found so far. */
  enabled(relations: readonly ActionRelation[]): Bdd {
    const { bdd } = this;
    return bdd.scope(() =>
      bdd.exists(bdd.any(relations.map(({ enabled }) => enabled)), this.layout.choiceCube),
    );
  }

  truthOf(test: Expression): Truth {
    const { bdd, layout, truths } = this;
    const truthIn = (states: Bdd): Truth => {
      const execution = new Execution(layout, states);
      execution.assume(test);
      return { holds: execution.states, fault: execution.fault };
    };
    if (!truths.has(test)) {
      const truth = bdd.withinSteps(collectsEagerly() ? STEPS_IN_TESTS : STEPS_FOR_A_TEST, () =>
        truthIn(TRUE),
      );
      truths.set(test, truth && { holds: bdd.keep(truth.holds), fault: bdd.keep(truth.fault) });
    }
    const { model, actions } = this.system;
    const reads = (): number[] =>
      slotsIn(slotsReadBy([test], rangesOf(model, actions).everywhere()));
    return truths.get(test) ?? truthIn(bdd.exists(this.reached, layout.bitsBesides(reads())));
  }

  /** Adds states that known steps lead to, and learns all steps from them. Says whether it has learnt a new step. */
  include(states: Bdd): boolean {
    const { mdd, relations, depth } = this;
    const before = relations.map(({ relation }) => relation);
    const more = this.setOf(states);
    for (const relation of relations) {
      relation.learn?.(more, NONE, depth);
      relation.requireCodes(more, depth);
    }
    const all = mdd.union(this.found.mdd, more);
    if (all !== this.found.mdd) this.found = { mdd: all };
    return relations.some(({ relation }, i) => relation !== before[i]);
  }
}
