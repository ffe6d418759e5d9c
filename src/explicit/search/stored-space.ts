import type { StateStore } from "../store/state-store.js";
import { GOAL, type StateSpace } from "./graphs.js";

export const NO_LETTER = -1;

/** A state space seen through the ids that a store gives its states.  The initial states come first. */
export class StoredSpace {
  /** What `successorsOf` has found, from index `first` on. */
  ids: Int32Array = new Int32Array(0);
  first: number = 0;

  constructor(
    protected readonly space: StateSpace,
    protected readonly store: StateStore,
  ) {}

  get initialCount(): number {
    return this.space.initialStates.length;
  }

  load(id: number): void {
    this.store.read(id, this.space.current);
  }

  /** Gives the bits of the claim's guards in a state, if they and its successors are remembered. */
  letterOf(_id: number): number {
    return NO_LETTER;
  }

  copyOf(id: number): Int32Array {
    this.load(id);
    return this.space.current.slice();
  }

  /** For the state just loaded, or one with a letter: the number of its successors, or `GOAL` or `LATER`. */
  successorsOf(_id: number): number {
    return this.intern(this.space.expand(0));
  }

  protected intern(count: number): number {
    if (count === GOAL) return GOAL;
    this.ids = this.store.addAll(this.space.successors, count);
    this.first = 0;
    return count;
  }
}
