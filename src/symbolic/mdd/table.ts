// Sets of states as quasi-reduced multi-valued decision diagrams (Kam, Villa, Brayton and
// Sangiovanni-Vincentelli, 1998). A node branches on a digit of up to five bits at once, where a
// binary diagram needs a node for each of its values, and a look into each table for each of those.

import { OutOfMemory } from "../../host/limits.js";
import { GrowingArrays } from "../../kernel/growing-arrays.js";
import { IntStack } from "../../memory/int-stack.js";
import { bitCount, lowestBit } from "../../util/bit-set.js";
import { cacheIn, cacheKernel, type Cache } from "../bdd/cache-kernel.js";
import { CACHE_SHIFT, CELLS, END, NODE_BITS, SIZE, STEPS_LEFT } from "../bdd/node-kernel.js";
import type { BddOptions } from "../bdd/node-space.js";
import { MOST_VALUES } from "./digits.js";
import { MOST_BLOCKS, NODE_KERNEL, type NodeKernel } from "./node-kernel.js";
import { OPERATION_KERNEL, type OperationKernel } from "./operation-kernel.js";

/** Twice the number of a node. */
export type Mdd = number;

export const NONE: Mdd = 0;
/** Below the last digit, the set that is not empty. Above it, only `intersection` takes this. */
export const ALL: Mdd = 1;

/** With more, the table would not fit in a linear memory. */
const MOST_CAPACITY = 2 ** 26;
const BLOCKS_PER_CACHE_ENTRY = 2;
/** A smaller table grows whenever it is full, since that enlarges the caches too. */
const AMPLE_BLOCKS = 2 ** 18;
/** With less of the table free, a search would do little but collect. */
const LEAST_FREE_SHARE = 1 / 16;
const FIRST_WORDS_OF_RELATIONS = 2 ** 14;
const STEPS_BETWEEN_CHECKS = 2 ** 8;

const KERNEL = [NODE_KERNEL, cacheKernel("results"), cacheKernel("closures"), OPERATION_KERNEL];

// prettier-ignore
const ARRAYS = [
  "cells", "frames", "firstFree", "nodes", "slots", "results", "closures", "live", "relations",
] as const;
type ArrayName = (typeof ARRAYS)[number];

export interface TableHost extends Pick<
  BddOptions,
  "mayTake" | "initialNodes" | "mostNodesBetweenCollections"
> {
  /** So many more steps have been taken. */
  count(steps: number): void;
  /** The numbers of some nodes will be used again. */
  onCollection(): void;
}

/** Only `collectIfDue` frees nodes, and a node never moves. */
export class MddTable {
  readonly kernel: NodeKernel & OperationKernel;
  /** Saturation has a cache of its own, since losing an entry costs far more there. */
  readonly closures: Cache;
  /** Making a node may replace each of them. */
  readonly arrays: Readonly<Record<ArrayName, Int32Array>>;
  /** What a collection keeps. */
  readonly roots: IntStack = new IntStack();
  /** Each lists more that a collection keeps. */
  readonly holders: Set<() => Iterable<Mdd>> = new Set();
  private readonly results: Cache;
  private readonly storage: GrowingArrays<ArrayName>;
  private capacity = 0;
  private sizeAfterCollection = 0;

  constructor(
    digits: number,
    private readonly host: TableHost,
  ) {
    this.storage = new GrowingArrays({
      ...(Object.fromEntries(ARRAYS.map((name) => [name, 0])) as Record<ArrayName, number>),
      cells: CELLS,
      frames: MOST_VALUES * (digits + 1),
      firstFree: MOST_BLOCKS + 1,
    });
    this.arrays = this.storage.views;
    this.kernel = this.storage.link(KERNEL.join(""), {
      check: () => {
        this.arrays.cells[STEPS_LEFT] = STEPS_BETWEEN_CHECKS;
        return (host.count(STEPS_BETWEEN_CHECKS), 0);
      },
      whenFull: () => (this.growInOperation(), 0),
    });
    this.results = cacheIn(this.kernel, "results");
    this.closures = cacheIn(this.kernel, "closures");
    if (!this.resize(host.initialNodes)) throw new OutOfMemory();
    this.arrays.cells[SIZE] = this.arrays.cells[END] = 1;
    this.arrays.cells[STEPS_LEFT] = STEPS_BETWEEN_CHECKS;
  }

  /** Puts so many empty sets on the roots, and says where they begin. */
  pushEmpty(count: number): number {
    return this.pushCopies(NONE, count);
  }

  /** The same with the children of a node, by their values. Each child of `ALL` is `ALL`. */
  pushChildren(f: Mdd, size: number): number {
    const start = this.pushCopies(f === ALL ? ALL : NONE, size);
    const [{ items }, { nodes }] = [this.roots, this.arrays];
    for (let rest = f > ALL ? nodes[2 * f] : 0, word = 2 * f + 1; rest !== 0; rest &= rest - 1)
      items[start + lowestBit(rest)] = nodes[word++];
    return start;
  }

  /** The node whose children have been on the roots from some place on. */
  pack(start: number, size: number): Mdd {
    const [{ items }, { frames }] = [this.roots, this.arrays];
    let mask = 0;
    for (let value = 0; value < size; value++)
      if ((frames[value] = items[start + value]) !== NONE) mask |= 1 << value;
    return this.kernel.make(mask, 0);
  }

  /** The set with one value of its first digit. */
  withOnly(value: number, child: Mdd): Mdd {
    this.arrays.frames[value] = child;
    return child === NONE ? NONE : this.kernel.make(1 << value, 0);
  }

  measure(whole: Mdd): { states: number; edges: number } {
    const { nodes, cells } = this.arrays;
    const counts = new Float64Array(cells[END]);
    let edges = 0;
    function count(f: Mdd): number {
      if (f <= ALL) return f;
      if (counts[f >> 1] > 0) return counts[f >> 1];
      const children = bitCount(nodes[2 * f]);
      let sum = 0;
      for (let i = 1; i <= children; i++) sum += count(nodes[2 * f + i]);
      edges += children;
      return (counts[f >> 1] = sum);
    }
    return { states: count(whole), edges };
  }

  /** Adds to the mask of each digit the values that it has in some states. */
  addValues(whole: Mdd, top: number, masks: number[]): void {
    const { nodes, cells } = this.arrays;
    const isSeen = new Uint8Array(cells[END]);
    function visit(f: Mdd, depth: number): void {
      if (f <= ALL || isSeen[f >> 1]) return;
      isSeen[f >> 1] = 1;
      masks[depth] |= nodes[2 * f];
      for (let i = bitCount(nodes[2 * f]); i > 0; i--) visit(nodes[2 * f + i], depth + 1);
    }
    visit(whole, top);
  }

  /** Gives `relations`, with room for so many words. */
  reserveRelations(words: number): Int32Array {
    if (words > this.arrays.relations.length) {
      const relations = Math.max(2 * words, FIRST_WORDS_OF_RELATIONS);
      if (!this.host.mayTake(4 * relations) || !this.storage.grow({ relations }))
        throw new OutOfMemory();
    }
    return this.arrays.relations;
  }

  /** It is due before the table is full, since an operation can only make it grow. */
  collectIfDue(): void {
    const { capacity, host } = this;
    const size = this.arrays.cells[SIZE];
    const fresh = size - this.sizeAfterCollection;
    const isNearlyFull = capacity >= AMPLE_BLOCKS && fresh > 6 * (capacity - size);
    if (!isNearlyFull && fresh <= host.mostNodesBetweenCollections) return;
    this.arrays.live.fill(0)[0] = 1;
    for (const root of this.roots.content) this.kernel.mark(root);
    for (const holder of this.holders) for (const f of holder()) this.kernel.mark(f);
    this.sweep();
    for (const cache of [this.results, this.closures]) cache.purge(this.arrays.results.length / 4);
    host.onCollection();
    this.sizeAfterCollection = this.arrays.cells[SIZE];
    if (3 * this.sizeAfterCollection > capacity && this.grow()) this.sweep();
    if (this.sizeAfterCollection > (1 - LEAST_FREE_SHARE) * this.capacity) throw new OutOfMemory();
  }

  private pushCopies(f: Mdd, count: number): number {
    const { roots } = this;
    const [start, items] = [roots.length, roots.reserve(count)];
    while (roots.length < start + count) items[roots.length++] = f;
    return start;
  }

  /** It keeps every node that is not on a free list. */
  private growInOperation(): void {
    const { firstFree, nodes, live } = this.arrays;
    live.fill(-1);
    for (const first of firstFree)
      for (let node = first; node !== 0; node = nodes[4 * node + 1]) live[node >> 5] ^= 1 << node;
    if (!this.grow()) throw new OutOfMemory();
    this.sweep();
  }

  private sweep(): void {
    this.arrays.slots.fill(0);
    this.arrays.firstFree.fill(0);
    this.kernel.sweep();
  }

  /** To twice the capacity, if there is room. No node can be made until the next `sweep`. */
  private grow(): boolean {
    const entries = this.arrays.results.length / 4;
    const bytes = Object.values(this.arrays).reduce((sum, { byteLength }) => sum + byteLength, 0);
    const mayGrow = this.capacity < MOST_CAPACITY && this.host.mayTake(2 * bytes);
    if (!mayGrow || !this.resize(2 * this.capacity)) return false;
    for (const cache of [this.results, this.closures]) cache.spread(entries);
    return true;
  }

  private resize(capacity: number): boolean {
    const entries = capacity / BLOCKS_PER_CACHE_ENTRY;
    const hasGrown = this.storage.grow({
      nodes: 4 * capacity,
      slots: 2 * capacity,
      live: Math.ceil(capacity / 32),
      results: 4 * entries,
      closures: 4 * entries,
    });
    if (!hasGrown) return false;
    this.capacity = capacity;
    this.arrays.cells[NODE_BITS] = Math.log2(capacity);
    this.arrays.cells[CACHE_SHIFT] = 32 - Math.log2(entries);
    return true;
  }
}
