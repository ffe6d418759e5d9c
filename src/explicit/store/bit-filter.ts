import { Region } from "../../memory/region.js";
import { bitCount } from "../../util/bit-set.js";
import { vectorOperations, type VectorOperations } from "./vectors.js";

/**
 * A set that may claim to hold a state that it does not (Holzmann's bitstate hashing). A state sets
 * three bits, all in one word, so that it costs one cache miss.
 */
export class BitFilter {
  /** How many states are expected to have been mistaken for known ones. */
  expectedOmissions: number = 0;
  private readonly words: Int32Array;
  private readonly vectors: VectorOperations;
  /** The chance that a new state finds its bits set already. */
  private mistakeChance = 0;

  constructor(
    width: number,
    private readonly length: number,
  ) {
    this.words = new Region().ensure(length);
    this.vectors = vectorOperations(width);
  }

  /** Each `colour` is a set of its own. */
  has(states: Int32Array, at: number, colour: number): boolean {
    const bits = this.bitsOf(states, at, colour);
    return (this.words[this.wordOf(states, at, colour)] & bits) === bits;
  }

  /** Says whether the state seemed new. */
  add(states: Int32Array, at: number, colour: number): boolean {
    const word = this.wordOf(states, at, colour);
    const old = this.words[word];
    const now = old | this.bitsOf(states, at, colour);
    if (now === old) return false;
    this.words[word] = now;
    if (colour === 0) this.expectedOmissions += this.mistakeChance / (1 - this.mistakeChance);
    this.mistakeChance += (fullness(now) ** 3 - fullness(old) ** 3) / this.length;
    return true;
  }

  private wordOf(states: Int32Array, at: number, colour: number): number {
    return Math.floor(((this.vectors.hash(states, at, 2 * colour) >>> 0) / 2 ** 32) * this.length);
  }

  private bitsOf(states: Int32Array, at: number, colour: number): number {
    const hash = this.vectors.hash(states, at, 2 * colour + 1);
    return (1 << hash) | (1 << (hash >> 10)) | (1 << (hash >> 20));
  }
}

function fullness(word: number): number {
  return bitCount(word) / 32;
}
