import type { BddManager } from "../bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import type { Relation } from "./relation.js";

/** One state, and the inputs of one step, are cubes. */
export interface SingleStep {
  readonly from: Bdd;
  readonly inputs: Bdd;
  readonly to: Bdd;
}

/** Bits are named by their variables for the current state. */
export interface GraphBits {
  readonly state: readonly number[];
  /** The selector's among them. */
  readonly inputs: readonly number[];
  /** The values to pick where any would do. */
  readonly plainValues: readonly boolean[];
}

const LONGEST_PAUSE = 31;

/** The steps of a system, as one relation for each action. */
export class SymbolicGraph {
  /** Releases the relations. */
  readonly dispose: () => void;
  private toSkip = 0;
  private pause = 0;

  constructor(
    readonly bdd: BddManager,
    readonly bits: GraphBits,
    readonly actions: readonly Relation[],
    /** All that matter; no step leaves them. */
    private reachable: Bdd = TRUE,
  ) {
    this.dispose = bdd.hold(() => [
      this.reachable,
      ...actions.flatMap((action) => [...action.roots()]),
    ]);
  }

  /** The product with an observer that has bits and steps of its own. */
  extended(bits: readonly number[], parts: readonly Bdd[]): SymbolicGraph {
    const actions = this.actions.map((action) => action.extended(bits, parts));
    return new SymbolicGraph(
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
  simplified(states: Bdd): Bdd {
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

  count(states: Bdd): bigint {
    const { bdd } = this;
    const mark = bdd.mark();
    const count = bdd.count(states, bdd.cube(this.bits.state));
    bdd.release(mark);
    return count;
  }

  /** One of some states, as like another as it can be. */
  pick(states: Bdd, like: Bdd = TRUE): Bdd {
    return this.pickBits(this.bits.state, states, like);
  }

  /** Of a step that exists. They are as like some others as they can be. */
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

  /** The step as one cube, over the current state, the inputs and the next state. */
  cubeOf({ from, inputs, to }: SingleStep): Bdd {
    const { bdd } = this;
    return bdd.scope(() => bdd.all([from, inputs, bdd.rename(to, bdd.cube(this.bits.state))]));
  }

  private pickBits(bits: readonly number[], among: Bdd, like: Bdd): Bdd {
    const { bdd } = this;
    const values = bdd.pick(among, bdd.pick(like, this.bits.plainValues));
    if (!values) throw new Error("there is nothing to pick");
    return bdd.cube(bits, (bit) => values[bit]);
  }

  private overActions(statesOf: (action: Relation) => Bdd): Bdd {
    const { bdd } = this;
    const mark = bdd.mark();
    let union = FALSE;
    for (const action of this.actions) bdd.release(mark, (union = bdd.or(union, statesOf(action))));
    return union;
  }
}
