import type { Path } from "../../graphs/path.js";
import type { Expression } from "../../model/expression.js";
import type { Pausing } from "../../util/pausing.js";
import type { StepKind } from "../formula.js";
import type { SomePath } from "./normal-form.js";

/**
 * The algebra that CTL is computed in. Sets never change, and a state with no successor is not fair. The two
 * closures are an engine's own, since each has a far better way to them than iterating `predecessors`.
 */
export interface StateSets<States, Node> {
  readonly all: States;
  /** Whether some paths do not count. */
  readonly assumesFairness: boolean;
  /** Throws `FaultAt` a state in which the test cannot be evaluated. */
  where(test: Expression): Pausing<States>;
  not(set: States): States;
  and(a: States, b: States): States;
  or(a: States, b: States): States;
  predecessors(set: States, by?: StepKind): States;
  /** The least set with the goals, and with every state of `through` that has a successor in it. */
  reaching(goals: States, through: States): Pausing<States>;
  /** The states on a fair cycle that stays within a set; and perhaps others that lead to one within it. */
  onFairCycles(within: States): Pausing<States>;

  /** Those from which a fair path satisfies the formula, given the sets of its parts. */
  satisfying(formula: SomePath, parts: readonly States[]): Pausing<States>;

  // For witnesses.
  has(set: States, node: Node): boolean;
  /** Of those at which a formula must hold. */
  initialIn(set: States): Node | undefined;
  /** The same, where each leads to the goals; and one that is nearest to them. */
  initialNearest?(set: States, goals: States, through: States): Pausing<Node>;
  /** One exists. It is a shortest one if the engine can afford that, and all its inner nodes are in `through`. */
  pathTo(from: Node, goals: States, through: States, leastSteps: 0 | 1): Pausing<readonly Node[]>;
  /** One such step, which exists. */
  stepTo(from: Node, goals: States, by: StepKind): Path<Node>;
  /** A fair one, which exists. */
  lassoIn(from: Node, within: States): Pausing<Path<Node>>;
  /** The same, on which a formula is true. */
  lassoSatisfying(from: Node, formula: SomePath, parts: readonly States[]): Pausing<Path<Node>>;
}

export class FaultAt<Node> extends Error {
  constructor(
    readonly path: Path<Node>,
    readonly test: Expression,
  ) {
    super();
  }
}
