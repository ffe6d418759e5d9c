import { hashOf, type Bdd } from "./node-table.js";

export const MISSING = -1;

/** An operation's number lies above the bits of its first operand. */
const EDGE_BITS = 28;
const EDGE_MASK = 2 ** EDGE_BITS - 1;

/** `operation` is from 1 to 15, so that no key is 0. */
export function keyOf(operation: number, f: Bdd): number {
  return (operation << EDGE_BITS) | f;
}

/** A third operand that is no edge. */
export function asOperand(number: number): number {
  return ~number;
}

/** Results of operations on up to three edges. A new entry replaces whichever is in its place. */
export class OperationCache {
  /** Four words for each entry: the key, two more operands, and the result. */
  private words: Int32Array;
  private shift: number;

  /** The capacity is a power of two. */
  constructor(capacity: number) {
    this.words = new Int32Array(4 * capacity);
    this.shift = Math.clz32(capacity) + 1;
  }

  get(key: number, g: Bdd, h: Bdd): Bdd {
    const { words } = this;
    const at = 4 * (hashOf(key, g, h) >>> this.shift);
    return words[at] === key && words[at + 1] === g && words[at + 2] === h
      ? words[at + 3]
      : MISSING;
  }

  put(key: number, g: Bdd, h: Bdd, result: Bdd): void {
    const { words } = this;
    const at = 4 * (hashOf(key, g, h) >>> this.shift);
    words[at] = key;
    words[at + 1] = g;
    words[at + 2] = h;
    words[at + 3] = result;
  }

  clear(): void {
    this.words.fill(0);
  }

  /** Drops each entry that names any other node, since its number will be used again. */
  keepOnly(isLive: Uint8Array): void {
    const { words } = this;
    for (let at = 0; at < words.length; at += 4) {
      const areLive =
        isLive[(words[at] & EDGE_MASK) >> 1] &
        isLive[words[at + 1] >> 1] &
        isLive[Math.max(words[at + 2], 0) >> 1] &
        isLive[words[at + 3] >> 1];
      words[at] &= -areLive;
    }
  }

  resize(capacity: number): void {
    const old = this.words;
    this.words = new Int32Array(4 * capacity);
    this.shift = Math.clz32(capacity) + 1;
    for (let at = 0; at < old.length; at += 4)
      if (old[at] !== 0) this.put(old[at], old[at + 1], old[at + 2], old[at + 3]);
  }
}
