import { groupedBy } from "../../util/arrays.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import type { MddManager } from "../mdd/manager.js";
import type { Relation } from "../mdd/relations.js";
import { NONE, type Mdd } from "../mdd/table.js";
import type { Observer } from "../search/product.js";
import type { Direction, StepGroup, Steps, SumOfGroups } from "./steps.js";

type ObserverSteps = Record<Direction, Relation>;

/** Single steps of a system of processes and an automaton together, on multi-valued diagrams. A condition is over the selector and the state before the step. */
export class ProductSteps {
  /** Where its sets begin. */
  readonly depth: number;
  private readonly mdd: MddManager;
  /** How the automaton moves with each group. Those that it cannot tell apart share one object. */
  private readonly observerSteps = new Map<StepGroup, ObserverSteps>();

  constructor(
    private readonly steps: Steps,
    observer: Observer,
  ) {
    const { mdd, depth } = steps.space;
    [this.mdd, this.depth] = [mdd, depth - observer.bits.length];
    for (const [moves, groups] of steps.groupsBy(observer.moves)) {
      const forward = mdd.relations.ofBdd(moves, observer.bits);
      const shared = { forward, backward: mdd.relations.transposed(forward) };
      for (const group of groups) this.observerSteps.set(group, shared);
    }
  }

  image(states: Mdd, condition: Bdd, among?: readonly StepGroup[]): Mdd {
    const { mdd, depth, steps } = this;
    return this.overGroups(condition, among, ({ forward }, groups, sources) => {
      const halfway = mdd.image(this.within(states, sources), forward, depth);
      return mdd.image(halfway, steps.forward(groups), depth);
    });
  }

  preimage(states: Mdd, condition: Bdd, among?: readonly StepGroup[]): Mdd {
    const { mdd, depth, steps } = this;
    return this.overGroups(condition, among, ({ backward }, groups, sources) => {
      const halfway = mdd.image(states, steps.backward(groups), depth);
      return this.within(mdd.image(halfway, backward, depth), sources);
    });
  }

  /** Those of the states with a step to one of them. It looks for those that have none, which makes far fewer nodes than a preimage. */
  withSuccessor(states: Mdd, condition: Bdd, sumOf: SumOfGroups): Mdd {
    const { mdd, depth } = this;
    return this.overGroups(condition, undefined, ({ forward, backward }, groups, sources) => {
      const starts = this.within(states, sources);
      const halfway = mdd.image(starts, forward, depth);
      const stuck = mdd.notLeadingTo(halfway, sumOf(groups), states, depth);
      return mdd.intersection(starts, mdd.image(mdd.difference(halfway, stuck), backward, depth));
    });
  }

  private within(states: Mdd, condition: Bdd): Mdd {
    const { mdd, depth } = this;
    return condition === TRUE ? states : mdd.intersection(states, mdd.fromBdd(condition, depth));
  }

  /** The groups that neither the condition nor the automaton tells apart are taken together. Halfway through a step, only the automaton has moved. */
  private overGroups(
    condition: Bdd,
    among: readonly StepGroup[] | undefined,
    statesOf: (moves: ObserverSteps, groups: readonly StepGroup[], sources: Bdd) => Mdd,
  ): Mdd {
    const { bdd, mdd } = this.steps.space;
    const movesOf = (group: StepGroup): ObserverSteps =>
      this.observerSteps.get(group) as ObserverSteps;
    const mark = bdd.mark();
    let all = NONE;
    for (const [sources, groups] of this.steps.groupsBy(condition, among))
      for (const [moves, alike] of sources === FALSE ? [] : groupedBy(groups, movesOf))
        all = mdd.union(all, statesOf(moves, alike, sources));
    bdd.release(mark);
    return all;
  }
}
