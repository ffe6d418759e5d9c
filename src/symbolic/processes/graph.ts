import type { Path } from "../../graphs/path.js";
import type { RawRun } from "../../interfaces/engine.js";
import { actionStepsFrom } from "../../model/action-steps.js";
import { sameState } from "../../model/evaluate.js";
import type { Transition } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import { groupedBy } from "../../util/arrays.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";
import { codeIn } from "../bdd/codes.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import type { MddManager } from "../mdd/manager.js";
import type { Relation } from "../mdd/relations.js";
import { NONE, type Mdd } from "../mdd/table.js";
import { Closure } from "../search/closure.js";
import { SymbolicGraph } from "../search/graph.js";
import { ANY_STEP } from "../search/lasso.js";

import type { Observer } from "../search/product.js";
import { firstBudget } from "./state-space.js";
import type { Direction, StepGroup, Steps } from "./steps.js";

const NO_OBSERVER: Observer = { bits: [], moves: TRUE, stays: TRUE };

const PASSES_PER_IMAGE = 8;

type ObserverSteps = Record<Direction, Relation>;

/**
 * The steps of a system of processes, or of its product with an automaton. A condition, and what is
 * `allowed`, is over the selector and the state before the step.
 */
export class ProcessGraph extends SymbolicGraph {
  readonly passesPerImage: number = PASSES_PER_IMAGE;
  /** How the automaton moves with each group. Those that it cannot tell apart share one object. */
  private readonly observerSteps = new Map<StepGroup, ObserverSteps>();
  private readonly mdd: MddManager;
  /** Where its sets begin. */
  private readonly depth: number;

  constructor(
    private readonly steps: Steps,
    private readonly observer: Observer = NO_OBSERVER,
  ) {
    const { bdd, mdd, depth, layout, selectorBits } = steps.space;
    super(bdd, {
      state: [...observer.bits, ...layout.bits.flat()],
      inputs: selectorBits,
      plainValues: [],
    });
    [this.mdd, this.depth] = [mdd, depth - observer.bits.length];
    for (const [moves, groups] of this.groupsBy(observer.moves)) {
      const forward = mdd.relations.ofBdd(moves, observer.bits);
      const shared = { forward, backward: mdd.relations.transposed(forward) };
      for (const group of groups) this.observerSteps.set(group, shared);
    }
  }

  image(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.inDigits(states, (set) =>
      this.overGroups(condition, (groups, sources) => this.after(this.among(set, sources), groups)),
    );
  }

  preimage(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.inDigits(states, (set) =>
      this.overGroups(condition, (groups, sources) =>
        this.among(this.before(set, groups), sources),
      ),
    );
  }

  override *trimmed(states: Bdd, allowed: Bdd): Pausing<Bdd> {
    const { mdd, depth } = this;
    let left = mdd.fromBdd(states, depth);
    const drop = mdd.hold(() => [left]);
    try {
      for (let old = NONE; left !== old; yield) {
        mdd.collectIfDue();
        old = left;
        left = this.leadingInto(left, left, allowed);
      }
      return mdd.toBdd(left, depth);
    } finally {
      drop();
    }
  }

  inputsBetween(from: Bdd, to: Bdd, condition: Bdd): Bdd {
    const { bdd } = this;
    const mark = bdd.mark();
    const found = this.steps.groups.find(
      (group) =>
        bdd.intersects(bdd.and(group.selection, from), condition) &&
        bdd.intersects(
          this.inDigits(from, (set) => this.after(set, [group])),
          to,
        ),
    );
    bdd.release(mark);
    if (!found) throw new Error("a path has a step that the model lacks");
    return found.selection;
  }

  backwardClosure(goals: Bdd, through: Bdd, allowed: Bdd): Closure {
    const { bdd } = this;
    const functions = [...this.groupsBy(allowed)].flatMap(([where, groups]) => {
      const sources = bdd.and(through, where);
      return groups.map(
        (group) => (states: Bdd) =>
          this.inDigits(states, (set) => this.among(this.before(set, [group]), sources)),
      );
    });
    return new Closure(bdd, goals, functions);
  }

  /** By saturation while the automaton stays where it is, which leaves each step as local as it was; and by single steps where it moves, or treats a few groups unlike the rest. */
  override *reaching(
    goals: Bdd,
    through: Bdd,
    allowed: Bdd = TRUE,
    wanted: Bdd = through,
  ): Pausing<Bdd> {
    const { bdd, mdd, depth, steps, observer } = this;
    if (goals === FALSE) return FALSE;
    const [stays, most] = [...this.groupsBy(observer.stays)].reduce((a, b) =>
      b[1].length > a[1].length ? b : a,
    );
    const local = bdd.all([through, stays, ...this.groupsBy(allowed, most).keys()]);
    const fixed = [through, local, wanted].map((set) => mdd.fromBdd(set, depth));
    const [passable, within, needed] = fixed;
    let [reached, budget] = [mdd.fromBdd(goals, depth), firstBudget()];
    const drop = mdd.hold(() => [reached, ...fixed]);
    try {
      while (mdd.difference(needed, reached) !== NONE) {
        mdd.collectIfDue();
        const more = this.leadingInto(mdd.difference(passable, reached), reached, allowed);
        if (more === NONE) break;
        reached = mdd.union(reached, more);
        const { states, isComplete } = steps
          .backwardSaturation(most)
          .run(mdd.intersection(reached, within), within, depth, budget);
        reached = mdd.union(reached, states);
        if (!isComplete) budget *= 2;
        yield;
      }
      return mdd.toBdd(reached, depth);
    } finally {
      drop();
    }
  }

  /** With its dead variables reset. */
  *runOf({ nodes, steps = [], loop }: Path<Bdd>): Pausing<RawRun> {
    const { bdd, observer } = this;
    const states = yield* mapPausing(nodes, (node) => this.steps.space.layout.decode(node));
    const claimStates = nodes.map((node) => codeIn(bdd.pick(node) as boolean[], observer.bits));
    const taken = yield* mapPausing(steps, (step, i) => {
      const group =
        step === ANY_STEP
          ? undefined
          : this.steps.groups.find(({ selection }) => selection === step);
      return group && this.transitionsOf(group, states[i], states[i + 1] ?? states[loop as number]);
    });
    return {
      nodes: states,
      steps: taken,
      loop,
      claimStates: observer === NO_OBSERVER ? undefined : claimStates,
    };
  }

  private transitionsOf(group: StepGroup, from: State, to: State): Transition[] | undefined {
    const { model, actions } = this.steps.space.system;
    return actionStepsFrom(model, actions, from)
      .filter(({ next }) => next && sameState(next, to))
      .map((step) => step.actions.flatMap(({ transitions }) => transitions))
      .find((transitions) => transitions.every((each) => group.transitions.has(each)));
  }

  /** Does some work on the multi-valued diagram of a set. */
  private inDigits(states: Bdd, work: (set: Mdd) => Mdd): Bdd {
    const { bdd, mdd, depth } = this;
    mdd.collectIfDue();
    return bdd.scope(() => mdd.toBdd(work(mdd.fromBdd(states, depth)), depth));
  }

  private among(states: Mdd, condition: Bdd): Mdd {
    const { mdd, depth } = this;
    return condition === TRUE ? states : mdd.intersection(states, mdd.fromBdd(condition, depth));
  }

  private after(states: Mdd, groups: readonly StepGroup[]): Mdd {
    const { mdd, depth, steps } = this;
    return this.overObserverSteps(groups, ({ forward }, alike) =>
      mdd.image(mdd.image(states, forward, depth), steps.sumOf(alike, "forward"), depth),
    );
  }

  private before(states: Mdd, groups: readonly StepGroup[]): Mdd {
    const { mdd, depth, steps } = this;
    return this.overObserverSteps(groups, ({ backward }, alike) =>
      mdd.image(mdd.image(states, steps.sumOf(alike, "backward"), depth), backward, depth),
    );
  }

  /** Those of the states with a step to a target. It strikes out those that have one, which makes far fewer nodes than the preimage of the targets. */
  private leadingInto(states: Mdd, targets: Mdd, condition: Bdd): Mdd {
    const { mdd, depth, steps } = this;
    return this.overGroups(condition, (groups, sources) => {
      const starts = this.among(states, sources);
      return this.overObserverSteps(groups, ({ forward, backward }, alike) => {
        // The automaton has moved, and the system has not yet.
        const halfway = mdd.image(starts, forward, depth);
        const stuck = mdd.notLeadingTo(halfway, steps.sumOf(alike, "forward"), targets, depth);
        return mdd.intersection(starts, mdd.image(mdd.difference(halfway, stuck), backward, depth));
      });
    });
  }

  private overObserverSteps(
    groups: readonly StepGroup[],
    statesOf: (moves: ObserverSteps, groups: readonly StepGroup[]) => Mdd,
  ): Mdd {
    const alike = groupedBy(groups, (group) => this.observerSteps.get(group) as ObserverSteps);
    return [...alike].reduce(
      (all, [moves, some]) => this.mdd.union(all, statesOf(moves, some)),
      NONE,
    );
  }

  /** The groups of which a condition asks the same are taken together. */
  private overGroups(
    condition: Bdd,
    statesOf: (groups: readonly StepGroup[], sources: Bdd) => Mdd,
  ): Mdd {
    const { bdd, mdd } = this;
    const mark = bdd.mark();
    let all = NONE;
    for (const [sources, groups] of this.groupsBy(condition))
      if (sources !== FALSE) all = mdd.union(all, statesOf(groups, sources));
    bdd.release(mark);
    return all;
  }

  /** By what a condition comes to once the selector is theirs. */
  private groupsBy(
    condition: Bdd,
    groups: readonly StepGroup[] = this.steps.groups,
  ): Map<Bdd, readonly StepGroup[]> {
    const { bdd } = this;
    const selector = bdd.cube(this.bits.inputs);
    if (bdd.exists(condition, selector) === condition) return new Map([[condition, groups]]);
    return groupedBy(groups, ({ selection }) => bdd.andExists(condition, selection, selector));
  }
}
