// What the searches see of a model. They know nothing of DVE.

import type { IntStack } from "../store/int-stack.js";

/** What `StateSpace.expand` gives for a state at which the search should stop. */
export const GOAL = -1;

/** A graph whose nodes are vectors of `width` words, made as they are needed. */
export interface StateSpace {
  readonly width: number;
  readonly initial: Int32Array;
  /** The state to expand; the search fills it in. */
  readonly current: Int32Array;
  /** States end to end. */
  readonly successors: Int32Array;
  /** How many successors may be waiting when `expand` is called. */
  readonly backlog: number;
  /** Appends the successors of `current` to the first `count`. Gives the new count, or `GOAL`. */
  expand(count: number): number;
}

/** A graph whose nodes are small numbers, with a Büchi condition. */
export interface Graph {
  readonly initial: number;
  isAccepting(node: number): boolean;
  /** Pushes a node's successors. Gives false for a node at which the search should stop. */
  expand(node: number, successors: IntStack): boolean;
}

/** A path from the initial node. With a `loop`, the last node steps back to the one at that index. */
export interface Path<Node> {
  readonly nodes: readonly Node[];
  readonly loop?: number;
}
