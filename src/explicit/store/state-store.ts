import type { IdSupply } from "./id-supply.js";

/** A set of packed states, which numbers them from 0 in the order of their arrival. */
export interface StateStore {
  /** The number of states; exact while no other thread is at work. */
  readonly size: number;
  /** The number that this thread has added. */
  readonly added: number;
  /** All ids are below this. Where threads have shared the work, a few ids are vacant. */
  readonly end: number;
  isVacant(id: number): boolean;
  /** Says which ids this thread may read while others add states. */
  readonly supply: Pick<IdSupply, "settled" | "takeOwn">;

  /**
   * Adds the first `count` states of an array, where they lie end to end. Gives their ids, in an
   * array that the next call overwrites. May throw `TableFull`.
   */
  addAll(states: Int32Array, count: number): Int32Array;

  /** The id of a state, if it is there. */
  find(state: Int32Array): number | undefined;
  /** Makes room for this many states in all. May throw `TableFull`. */
  expect(count: number): void;

  /** Copies a state to the start of `into`. */
  read(id: number, into: Int32Array): void;
  /** Copies those from `first` on, up to `end` or a vacant id. Gives how many. */
  readRun(first: number, end: number, into: Int32Array): number;
}
