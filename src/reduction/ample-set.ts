/** Some of the enabled actions of a state: not none, not all, none visible, and persistent. */
export interface AmpleSet {
  readonly actions: readonly number[];
  /**
   * The set is also ample in any state with the same locations in which its actions are enabled
   * and these guards are false. Absent if no such simple thing can be said.
   */
  readonly falseGuards?: readonly number[];
}

/** A way to meet conditions C0 to C2 in a state where no process is committed and no step faults. */
export interface Method {
  /** The steps taken so far, as a measure of cost. */
  readonly work: number;
  /** The enabled actions are `actions[first]` to `actions[end - 1]`. */
  find(actions: Int32Array, first: number, end: number): AmpleSet | undefined;
}
