import type { Path } from "../../graphs/path.js";
import type { RawRun } from "../../interfaces/engine.js";
import { actionStepsFrom } from "../../model/action-steps.js";
import { sameState } from "../../model/evaluate.js";
import type { Transition } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import { groupedBy } from "../../util/arrays.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";
import { codeIn } from "../bdd/codes.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import { Closure } from "../search/closure.js";
import { SymbolicGraph } from "../search/graph.js";
import { ANY_STEP } from "../search/lasso.js";

import type { Observer } from "../search/product.js";
import { firstBudget } from "./state-space.js";
import type { Direction, StepGroup, Steps } from "./steps.js";

const NO_OBSERVER: Observer = { bits: [], moves: TRUE, stays: TRUE };

const PASSES_PER_IMAGE = 8;

/**
 * The steps of a system of processes, or of its product with an automaton. A condition is over the
 * selector and the state before the step; what is `allowed`, over that state alone.
 */
export class ProcessGraph extends SymbolicGraph {
  readonly passesPerImage: number = PASSES_PER_IMAGE;
  private readonly observerSteps: Record<Direction, (states: Bdd) => Bdd>;

  constructor(
    private readonly steps: Steps,
    private readonly observer: Observer = NO_OBSERVER,
  ) {
    const { bdd, layout, selectorBits } = steps.space;
    super(bdd, {
      state: [...observer.bits, ...layout.bits.flat()],
      inputs: selectorBits,
      plainValues: [],
    });
    const matrix = bdd.matrices.ofBdd(observer.moves, observer.bits);
    this.observerSteps = {
      forward: bdd.imageUnder([matrix]),
      backward: bdd.imageUnder([bdd.matrices.transposed(matrix)]),
    };
  }

  image(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.overGroups(condition, (groups, sources) =>
      this.after(this.bdd.and(states, sources), groups),
    );
  }

  preimage(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.overGroups(condition, (groups, sources) =>
      this.bdd.and(sources, this.before(states, groups)),
    );
  }

  inputsBetween(from: Bdd, to: Bdd, condition: Bdd): Bdd {
    const { bdd } = this;
    const mark = bdd.mark();
    const found = this.steps.groups.find(
      (group) =>
        bdd.intersects(bdd.and(group.selection, from), condition) &&
        bdd.intersects(this.after(from, [group]), to),
    );
    bdd.release(mark);
    if (!found) throw new Error("a path has a step that the model lacks");
    return found.selection;
  }

  backwardClosure(goals: Bdd, through: Bdd, allowed: Bdd): Closure {
    const { bdd } = this;
    const sources = bdd.and(through, allowed);
    return new Closure(
      bdd,
      goals,
      this.steps.groups.map((group) => (states) => bdd.and(sources, this.before(states, [group]))),
    );
  }

  /** By saturation while the automaton stays where it is, which leaves each step as local as it was; and by single steps where it moves. */
  override *reaching(
    goals: Bdd,
    through: Bdd,
    allowed: Bdd = TRUE,
    wanted: Bdd = through,
  ): Pausing<Bdd> {
    const { bdd, steps, observer } = this;
    const sources = bdd.and(through, allowed);
    const within = bdd.and(sources, observer.stays);
    const mark = bdd.mark();
    let [reached, budget] = [goals, firstBudget()];
    while (bdd.intersects(wanted, not(reached))) {
      const more = bdd.or(reached, bdd.and(sources, this.before(reached, steps.groups)));
      if (more === reached) break;
      const { states, isComplete } = steps.backwardSaturation.run(
        bdd.and(more, within),
        within,
        budget,
      );
      bdd.release(mark, (reached = bdd.or(more, states)));
      if (!isComplete) budget *= 2;
      yield;
    }
    bdd.release(mark, reached);
    return reached;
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

  private after(states: Bdd, groups: readonly StepGroup[]): Bdd {
    return this.steps.image(this.observerSteps.forward(states), groups, "forward");
  }

  private before(states: Bdd, groups: readonly StepGroup[]): Bdd {
    return this.observerSteps.backward(this.steps.image(states, groups, "backward"));
  }

  /** The groups of which a condition asks the same are taken together. */
  private overGroups(
    condition: Bdd,
    statesOf: (groups: readonly StepGroup[], sources: Bdd) => Bdd,
  ): Bdd {
    const { bdd } = this;
    return bdd.scope(() => {
      const selector = bdd.cube(this.bits.inputs);
      const alike = groupedBy(this.steps.groups, ({ selection }) =>
        bdd.andExists(condition, selection, selector),
      );
      return bdd.any(
        [...alike].map(([sources, groups]) =>
          sources === FALSE ? FALSE : statesOf(groups, sources),
        ),
      );
    });
  }
}
