// Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant, DAC 1990).
// A low edge is never complemented, so each function has exactly one edge.

import { IntStack } from "../../memory/int-stack.js";
import { lengthened } from "../../util/arrays.js";

/** An edge: twice the number of a node, plus one if it is complemented. Node 0 is the terminal. */
export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

export function not(f: Bdd): Bdd {
  return f ^ 1;
}

// The words of a node.
export const LEVEL = 0;
export const LOW = 1;
export const HIGH = 2;
/** The next node of its bucket, or of the free list. Sifting counts references here. */
export const NEXT = 3;

export const TERMINAL_LEVEL = 2 ** 30 - 1;
/** The operation cache needs the top bits of an edge. */
export const MOST_NODES = 2 ** 27;

export function hashOf(a: number, b: number, c: number): number {
  return Math.imul(Math.imul(Math.imul(a, 0x2545f491) + b, 0x85ebca6b) + c, 0x9e3779b1);
}

export class NodeTable {
  /** Four words for each node. A node never moves. */
  words: Int32Array;
  /** The nodes in use, dead ones among them. */
  size: number = 1;
  /** At this size `make` calls `whenFull`, which must raise it or free some nodes. */
  limit: number = 0;
  /** What a collection keeps. An operation puts its partial results here too. */
  readonly roots: IntStack = new IntStack();
  /** Each lists more that a collection keeps. */
  readonly holders: Set<() => Iterable<Bdd>> = new Set();
  private buckets: Int32Array;
  private shift: number;
  private firstFree = 0;
  /** No node from here on has ever been used. */
  private end = 1;

  /** The capacity is a power of two. */
  constructor(
    capacity: number,
    private readonly whenFull: () => void,
  ) {
    this.words = new Int32Array(4 * capacity);
    this.buckets = new Int32Array(capacity);
    this.shift = Math.clz32(capacity) + 1;
    this.words[LEVEL] = TERMINAL_LEVEL;
  }

  get capacity(): number {
    return this.buckets.length;
  }

  allRoots(): Bdd[] {
    const all = [...this.roots.content];
    for (const holder of this.holders) for (const f of holder()) all.push(f);
    return all;
  }

  level(f: Bdd): number {
    return this.words[4 * (f >> 1) + LEVEL];
  }

  /** The cofactor for 0 at a level that is not below that of `f`. */
  low(f: Bdd, level: number): Bdd {
    const at = 4 * (f >> 1);
    return this.words[at + LEVEL] === level ? this.words[at + LOW] ^ (f & 1) : f;
  }

  high(f: Bdd, level: number): Bdd {
    const at = 4 * (f >> 1);
    return this.words[at + LEVEL] === level ? this.words[at + HIGH] ^ (f & 1) : f;
  }

  /** The function that is `high` where the variable at this level is true, and else `low`. */
  make(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    const complement = low & 1;
    low ^= complement;
    high ^= complement;
    const { words } = this;
    let node = this.buckets[this.bucketOf(level, low, high)];
    for (; node !== 0; node = words[4 * node + NEXT]) {
      const at = 4 * node;
      if (words[at + LOW] === low && words[at + HIGH] === high && words[at + LEVEL] === level)
        return 2 * node + complement;
    }
    if (this.size >= this.limit) this.makeRoomFor(low, high);
    node = this.allocate(level, low, high);
    this.enter(node);
    return 2 * node + complement;
  }

  /** A node that is in no bucket. There must be room. */
  allocate(level: number, low: Bdd, high: Bdd): number {
    const { words } = this;
    let node = this.firstFree;
    if (node === 0) node = this.end++;
    else this.firstFree = words[4 * node + NEXT];
    words[4 * node + LEVEL] = level;
    words[4 * node + LOW] = low;
    words[4 * node + HIGH] = high;
    this.size++;
    return node;
  }

  /** For a node that is in no bucket. */
  free(node: number): void {
    this.words[4 * node + NEXT] = this.firstFree;
    this.firstFree = node;
    this.size--;
  }

  /** For each node, 1 if the roots reach it. */
  mark(): Uint8Array {
    const { words } = this;
    const isLive = new Uint8Array(this.end);
    const stack = new IntStack();
    isLive[0] = 1;
    for (const root of this.allRoots()) stack.push(root >> 1);
    while (stack.length > 0) {
      for (let node = stack.pop(); isLive[node] === 0; node = words[4 * node + LOW] >> 1) {
        isLive[node] = 1;
        stack.push(words[4 * node + HIGH] >> 1);
      }
    }
    return isLive;
  }

  /** Frees all other nodes, and fills the buckets anew. */
  keepOnly(isLive: Uint8Array): void {
    this.buckets.fill(0);
    this.firstFree = 0;
    this.size = this.end;
    for (let node = this.end - 1; node > 0; node--) {
      if (isLive[node] === 0) this.free(node);
      else this.enter(node);
    }
  }

  /** Doubles the capacity. The buckets are empty until the next `keepOnly`. */
  grow(): void {
    const capacity = 2 * this.capacity;
    [this.words, this.buckets] = [lengthened(this.words, 4 * capacity), new Int32Array(capacity)];
    this.shift--;
  }

  private makeRoomFor(low: Bdd, high: Bdd): void {
    this.roots.push(low);
    this.roots.push(high);
    this.whenFull();
    this.roots.length -= 2;
  }

  private enter(node: number): void {
    const { words, buckets } = this;
    const at = 4 * node;
    const bucket = this.bucketOf(words[at + LEVEL], words[at + LOW], words[at + HIGH]);
    words[at + NEXT] = buckets[bucket];
    buckets[bucket] = node;
  }

  private bucketOf(level: number, low: Bdd, high: Bdd): number {
    return hashOf(level, low, high) >>> this.shift;
  }
}
