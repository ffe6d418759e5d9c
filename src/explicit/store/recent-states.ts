import { vectorOperations, type VectorOperations } from "./vectors.js";

/** Small enough to stay in a core's second-level cache. */
const WORDS = 1 << 16;

/**
 * The states that one thread has lately sent to the store. Independent steps in either order meet
 * again at once, so many successors can be dropped here, without a cache miss in the large table.
 */
export class RecentStates {
  private readonly states: Int32Array;
  private readonly vectors: VectorOperations;
  private readonly width: number;
  private readonly shift: number;

  /** `stored` is any state that is in the store. */
  constructor(stored: Int32Array) {
    const width = stored.length;
    const bits = Math.max(1, Math.floor(Math.log2(WORDS / width)));
    this.width = width;
    this.shift = 32 - bits;
    this.vectors = vectorOperations(width);
    this.states = new Int32Array(width << bits);
    this.states.set(stored);
    for (let filled = width; filled < this.states.length; filled *= 2)
      this.states.copyWithin(filled, 0, filled);
  }

  /** Of the states from `first` up to `end`, moves those that are not recent to the front. Gives their end. */
  filter(batch: Int32Array, first: number, end: number): number {
    const { states, width, shift } = this;
    const { hash, replace, copy } = this.vectors;
    let kept = first;
    // Without a branch, since half of them go each way.
    for (let i = first; i < end; i++) {
      const differences = replace(
        batch,
        i * width,
        states,
        (hash(batch, i * width, 0) >>> shift) * width,
      );
      copy(batch, i * width, batch, kept * width);
      kept += (differences | (0 - differences)) >>> 31;
    }
    return kept;
  }
}
