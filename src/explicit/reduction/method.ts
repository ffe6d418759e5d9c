import type { Fact } from "./state-view.js";

/** Some of the enabled actions of a state: not none, not all, none visible, and persistent. */
export interface AmpleSet {
  readonly actions: readonly number[];
  /**
   * The set is ample in any state where its actions, and others, are enabled and these facts are
   * true. Absent if no such simple thing can be said.
   */
  readonly facts?: readonly Fact[];
}

/** A way to meet conditions C0 to C2 in a state where no process is committed and no step faults. */
export interface AmpleSetMethod {
  /** The steps taken so far, as a measure of cost. */
  readonly work: number;
  /** The enabled actions are `actions[first]` to `actions[end - 1]`. Looks for fewer than `bound`. */
  find(actions: Int32Array, first: number, end: number, bound: number): AmpleSet | undefined;
}
