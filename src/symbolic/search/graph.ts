import type { Pausing } from "../../util/pausing.js";
import type { BddManager } from "../bdd/manager.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import type { Closure } from "./closure.js";

/** One state, and the inputs of one step, are cubes. */
export interface SingleStep {
  readonly from: Bdd;
  readonly inputs: Bdd;
  readonly to: Bdd;
}

/** Bits are named by their variables for the current state. */
export interface GraphBits {
  readonly state: readonly number[];
  /** The selector's among them, which says who makes a step. */
  readonly inputs: readonly number[];
  /** The values to pick where any would do. */
  readonly plainValues: readonly boolean[];
}

/** All that the searches ask of the steps of a system. A `condition` says which steps count. */
export abstract class SymbolicGraph {
  constructor(
    readonly bdd: BddManager,
    readonly bits: GraphBits,
  ) {}

  /** Releases what it holds. */
  dispose(): void {}

  /** About how many passes over a diagram its image takes. */
  abstract get passesPerImage(): number;

  abstract image(states: Bdd, condition?: Bdd): Bdd;

  abstract preimage(states: Bdd, condition?: Bdd): Bdd;

  /** Of a step that exists. They are as like some others as they can be. */
  abstract inputsBetween(from: Bdd, to: Bdd, condition: Bdd, like?: Bdd): Bdd;

  /** It grows to what `reaching` gives, by states that are one step from those that it has. */
  abstract backwardClosure(goals: Bdd, through: Bdd, allowed: Bdd): Closure;

  /** The goals, and the states of `through` from which `allowed` steps lead to them within it. It may stop once it has all that are `wanted`. */
  *reaching(goals: Bdd, through: Bdd, allowed: Bdd = TRUE, wanted: Bdd = through): Pausing<Bdd> {
    const { bdd } = this;
    const closure = this.backwardClosure(goals, through, allowed);
    try {
      while (goals !== FALSE && !closure.isComplete && bdd.intersects(wanted, not(closure.reached)))
        yield closure.extend();
      bdd.release(bdd.mark(), closure.reached);
      return closure.reached;
    } finally {
      closure.dispose();
    }
  }

  /** The states from which `allowed` steps can go on among them for ever. */
  *trimmed(states: Bdd, allowed: Bdd): Pausing<Bdd> {
    const { bdd } = this;
    for (const mark = bdd.mark(); ; yield) {
      const left = bdd.and(states, this.preimage(states, allowed));
      bdd.release(mark, left);
      if (left === states || left === FALSE) return left;
      states = left;
    }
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

  /** The step as one cube, over the current state, the inputs and the next state. */
  cubeOf({ from, inputs, to }: SingleStep): Bdd {
    const { bdd } = this;
    return bdd.scope(() => bdd.all([from, inputs, bdd.rename(to, bdd.cube(this.bits.state))]));
  }

  protected pickBits(bits: readonly number[], among: Bdd, like: Bdd): Bdd {
    const { bdd } = this;
    const values = bdd.pick(among, bdd.pick(like, this.bits.plainValues));
    if (!values) throw new Error("there is nothing to pick");
    return bdd.cube(bits, (bit) => values[bit]);
  }
}
