import type { BddManager } from "../../bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../bdd/node-table.js";
import { Closure } from "../../search/closure.js";
import { SymbolicGraph, type GraphBits } from "../../search/graph.js";
import type { Relation } from "./relation.js";

const LONGEST_PAUSE = 31;

/** The steps of a system, as one relation for each action. */
export class RelationalGraph extends SymbolicGraph {
  private readonly release: () => void;
  private toSkip = 0;
  private pause = 0;

  constructor(
    bdd: BddManager,
    bits: GraphBits,
    readonly actions: readonly Relation[],
    /** All that matter; no step leaves them. */
    private reachable: Bdd = TRUE,
  ) {
    super(bdd, bits);
    this.release = bdd.hold(() => [
      this.reachable,
      ...actions.flatMap((action) => [...action.roots()]),
    ]);
  }

  override dispose(): void {
    this.release();
  }

  get passesPerImage(): number {
    return this.actions.length;
  }

  /** The product with an observer that has bits and steps of its own. */
  extended(bits: readonly number[], parts: readonly Bdd[]): RelationalGraph {
    const actions = this.actions.map((action) => action.extended(bits, parts));
    return new RelationalGraph(
      this.bdd,
      { ...this.bits, state: [...bits, ...this.bits.state] },
      actions,
      this.reachable,
    );
  }

  /** From now on, what is said of any other state may be wrong. */
  confineTo(reachable: Bdd): void {
    const mark = this.bdd.mark();
    for (const action of this.actions) {
      action.simplify(reachable);
      this.bdd.release(mark);
    }
    this.reachable = reachable;
  }

  /** The same reachable states, if possible in a smaller diagram. That pays for a step which changes most bits. */
  private simplified(states: Bdd): Bdd {
    const { bdd } = this;
    if (this.actions.length > 1 || this.reachable === TRUE || this.toSkip-- > 0) return states;
    const restricted = bdd.restrict(states, this.reachable);
    const share = bdd.size(restricted) / bdd.size(states);
    // While it saves little, it is tried less and less often.
    this.toSkip = this.pause = share > 1 / 2 ? Math.min(2 * this.pause + 1, LONGEST_PAUSE) : 0;
    return share < 1 ? restricted : states;
  }

  image(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.overActions((action) => action.image(states, condition));
  }

  preimage(states: Bdd, condition: Bdd = TRUE): Bdd {
    return this.overActions((action) => action.preimage(this.simplified(states), condition));
  }

  backwardClosure(goals: Bdd, through: Bdd, allowed: Bdd): Closure {
    const { bdd, actions } = this;
    const preimages = actions.map(
      (action) => (states: Bdd) =>
        bdd.and(action.preimage(this.simplified(states), allowed), through),
    );
    return new Closure(bdd, goals, preimages);
  }

  inputsBetween(from: Bdd, to: Bdd, condition: Bdd, like: Bdd = TRUE): Bdd {
    const { bdd } = this;
    return bdd.scope(() => {
      for (const action of this.actions) {
        const steps = action.stepsBetween(from, to, condition);
        if (steps !== FALSE) return this.pickBits(this.bits.inputs, steps, like);
      }
      throw new Error("a path has a step that the model lacks");
    });
  }

  private overActions(statesOf: (action: Relation) => Bdd): Bdd {
    const { bdd } = this;
    const mark = bdd.mark();
    let union = FALSE;
    for (const action of this.actions) bdd.release(mark, (union = bdd.or(union, statesOf(action))));
    return union;
  }
}
