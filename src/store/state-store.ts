/** A set of packed states, which numbers them from 0 in the order of their arrival. */
export interface StateStore {
  readonly size: number;

  /**
   * Adds the first `count` states of an array, where they lie end to end. Gives their ids, in an
   * array that the next call overwrites.
   */
  addAll(states: Int32Array, count: number): Int32Array;

  /** Copies a state to the start of `into`. */
  read(id: number, into: Int32Array): void;
}
