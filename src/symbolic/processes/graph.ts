import type { Path } from "../../graphs/path.js";
import type { RawRun } from "../../interfaces/engine.js";
import { actionStepsFrom } from "../../model/action-steps.js";
import { sameState } from "../../model/evaluate.js";
import type { Transition } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";
import { codeIn } from "../bdd/codes.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import type { MddManager } from "../mdd/manager.js";
import { NONE, type Mdd } from "../mdd/table.js";
import { Closure } from "../search/closure.js";
import { SymbolicGraph } from "../search/graph.js";
import { ANY_STEP } from "../search/lasso.js";
import type { Observer } from "../search/product.js";
import { ProductSteps } from "./product-steps.js";
import { firstBudget } from "./state-space.js";
import type { StepGroup, Steps } from "./steps.js";

const NO_OBSERVER: Observer = { bits: [], moves: TRUE, stays: TRUE };

const PASSES_PER_IMAGE = 8;

/**
 * The steps of a system of processes, or of its product with an automaton. A condition, and what is
 * `allowed`, is over the selector and the state before the step.
 */
export class ProcessGraph extends SymbolicGraph {
  readonly passesPerImage: number = PASSES_PER_IMAGE;
  private readonly mdd: MddManager;
  private readonly product: ProductSteps;

  constructor(
    private readonly steps: Steps,
    private readonly observer: Observer = NO_OBSERVER,
  ) {
    const { bdd, mdd, layout, selectorBits } = steps.space;
    super(bdd, {
      state: [...observer.bits, ...layout.bits.flat()],
      inputs: selectorBits,
      plainValues: [],
    });
    [this.mdd, this.product] = [mdd, new ProductSteps(steps, observer)];
  }

  image(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.onMdd(states, (set) => this.product.image(set, condition));
  }

  preimage(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.onMdd(states, (set) => this.product.preimage(set, condition));
  }

  inputsBetween(from: Bdd, to: Bdd, condition: Bdd): Bdd {
    const { bdd, mdd, product } = this;
    const [source, target] = [from, to].map((state) => mdd.fromBdd(state, product.depth));
    const mark = bdd.mark();
    const found = this.steps.groups.find(
      (group) =>
        bdd.intersects(bdd.and(group.selection, from), condition) &&
        mdd.intersection(product.image(source, TRUE, [group]), target) !== NONE,
    );
    bdd.release(mark);
    if (!found) throw new Error("a path has a step that the model lacks");
    return found.selection;
  }

  backwardClosure(goals: Bdd, through: Bdd, allowed: Bdd): Closure {
    const { bdd, product } = this;
    const functions = [...this.steps.groupsBy(allowed)].flatMap(([where, groups]) => {
      const sources = bdd.and(through, where);
      return groups.map(
        (group) => (states: Bdd) =>
          this.onMdd(states, (set) => product.preimage(set, sources, [group])),
      );
    });
    return new Closure(bdd, goals, functions);
  }

  /** A round takes only the last state off a path. So the rounds use just the steps that may be on a cycle, and what leads to the rest is then added again. */
  override *trimmed(states: Bdd, allowed: Bdd): Pausing<Bdd> {
    const { mdd, product, steps } = this;
    let left = mdd.fromBdd(states, product.depth);
    const cyclic = steps.cyclicAmong(left, product.depth);
    const drop = mdd.hold(() => [left]);
    try {
      for (let old = NONE; left !== old; yield) {
        mdd.collectIfDue();
        old = left;
        left = product.withSuccessor(left, allowed, cyclic);
      }
      return yield* this.reaching(mdd.toBdd(left, product.depth), states, allowed);
    } finally {
      drop();
    }
  }

  /** By saturation while the automaton stays where it is, which leaves each step as local as it was; and by single steps where it moves, or treats a few groups unlike the rest. */
  override *reaching(
    goals: Bdd,
    through: Bdd,
    allowed: Bdd = TRUE,
    wanted: Bdd = through,
  ): Pausing<Bdd> {
    const { bdd, mdd, product, steps, observer } = this;
    const { depth } = product;
    if (goals === FALSE || !bdd.intersects(wanted, not(goals))) return goals;
    const [stays, most] = [...steps.groupsBy(observer.stays)].reduce((a, b) =>
      b[1].length > a[1].length ? b : a,
    );
    const local = bdd.all([through, stays, ...steps.groupsBy(allowed, most).keys()]);
    const fixed = [through, local, wanted].map((set) => mdd.fromBdd(set, depth));
    const [passable, within, needed] = fixed;
    let [reached, budget] = [mdd.fromBdd(goals, depth), firstBudget()];
    const drop = mdd.hold(() => [reached, ...fixed]);
    try {
      for (let isSaturated = true; mdd.difference(needed, reached) !== NONE; yield) {
        mdd.collectIfDue();
        if (isSaturated) {
          const more = mdd.union(
            reached,
            mdd.intersection(passable, product.preimage(reached, allowed)),
          );
          if (more === reached) break;
          reached = more;
        }
        const { states, isComplete } = steps
          .backwardSaturation(most)
          .run(mdd.intersection(reached, within), within, depth, budget);
        reached = mdd.union(reached, states);
        isSaturated = isComplete;
        if (!isComplete) budget *= 2;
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

  private onMdd(states: Bdd, work: (set: Mdd) => Mdd): Bdd {
    const { mdd, product } = this;
    mdd.collectIfDue();
    return mdd.toBdd(work(mdd.fromBdd(states, product.depth)), product.depth);
  }
}
