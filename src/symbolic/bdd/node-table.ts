// Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant, DAC 1990).
// A low edge is never complemented, so each function has exactly one edge.

import { OutOfMemory } from "../../host/limits.js";
import { GrowingArrays } from "../../kernel/growing-arrays.js";
import { IntStack } from "../../memory/int-stack.js";
import { cacheIn, cacheKernel, type Cache } from "./cache-kernel.js";
import { COUNT_KERNEL, type CountKernel } from "./count-kernel.js";
import * as layout from "./node-kernel.js";
import { HIGH, LEVEL, LOW, type NodeKernel } from "./node-kernel.js";
import { OPERATION_KERNEL, PARTIALS_PER_LEVEL, type OperationKernel } from "./operation-kernel.js";
import { SWAP_KERNEL, type SwapKernel } from "./swap-kernel.js";

/** An edge: twice the number of a node, plus one if it is complemented. Node 0 is the terminal. */
export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

export function not(f: Bdd): Bdd {
  return f ^ 1;
}

export const TERMINAL_LEVEL = 2 ** 30 - 1;
/** The cache needs the top bits of an edge. */
export const MOST_NODES = 2 ** 27;

const NODES_PER_CACHE_ENTRY = 2;
/** With a larger cache, the largest table would not fit in a linear memory. */
const MOST_CACHE_ENTRIES = 2 ** 24;

export function hashOf(a: number, b: number, c: number): number {
  return Math.imul(Math.imul(Math.imul(a, 0x2545f491) + b, 0x85ebca6b) + c, 0x9e3779b1);
}

const KERNEL = [
  layout.NODE_KERNEL,
  cacheKernel("results"),
  OPERATION_KERNEL,
  COUNT_KERNEL,
  SWAP_KERNEL,
].join("");

// prettier-ignore
const ARRAYS = [
  "cells", "nodes", "slots", "results", "live", "partials", "support", "levelVisits",
  "shares", "heads", "widths", "links",
] as const;
type ArrayName = (typeof ARRAYS)[number];

export interface TableHost {
  /** At the `limit`. It must raise that, or free some nodes. */
  whenFull(): void;
  /** Once the steps that were left have been taken. */
  check(): void;
}

/** The nodes, the cache, and the kernel that works on them. A node never moves. */
export class NodeTable {
  readonly kernel: NodeKernel & OperationKernel & CountKernel & SwapKernel;
  readonly cache: Cache;
  /** Making a node may replace each of them. */
  readonly arrays: Readonly<Record<ArrayName, Int32Array>>;
  /** What a collection keeps, besides the kernel's partial results. */
  readonly roots: IntStack = new IntStack();
  /** Each lists more that a collection keeps. */
  readonly holders: Set<() => Iterable<Bdd>> = new Set();
  private readonly storage: GrowingArrays<ArrayName>;

  /** The capacity is a power of two, and at least 4. */
  constructor(capacity: number, host: TableHost) {
    const lengths = ARRAYS.map((name) => [name, name === "cells" ? layout.CELLS : 0]);
    this.storage = new GrowingArrays(Object.fromEntries(lengths) as Record<ArrayName, number>);
    this.arrays = this.storage.views;
    this.kernel = this.storage.link(KERNEL, {
      check: () => (host.check(), 0),
      addRoomForShares: () => {
        this.reserve({ shares: 2 * this.arrays.shares.length });
        return (this.arrays.cells[layout.SHARES_ROOM] = this.arrays.shares.length / 2);
      },
      whenFull: (low, high) => {
        this.roots.push(low);
        this.roots.push(high);
        host.whenFull();
        return (this.roots.length -= 2);
      },
    });
    this.cache = cacheIn(this.kernel, "results");
    if (!this.resize(capacity)) throw new OutOfMemory();
    const { cells, nodes } = this.arrays;
    cells[layout.SIZE] = cells[layout.END] = 1;
    nodes[LEVEL] = TERMINAL_LEVEL;
  }

  get capacity(): number {
    return this.arrays.nodes.length / 4;
  }

  /** The nodes in use, dead ones among them. */
  get size(): number {
    return this.arrays.cells[layout.SIZE];
  }

  /** The size at which `whenFull` is called. */
  set limit(size: number) {
    this.arrays.cells[layout.LIMIT] = size;
  }

  get bytes(): number {
    return Object.values(this.arrays).reduce((sum, { byteLength }) => sum + byteLength, 0);
  }

  allRoots(): Bdd[] {
    const { partials, cells } = this.arrays;
    const all = [...this.roots.content, ...partials.subarray(0, cells[layout.PARTIALS])];
    for (const holder of this.holders) for (const f of holder()) all.push(f);
    return all;
  }

  level(f: Bdd): number {
    return this.arrays.nodes[4 * (f >> 1) + LEVEL];
  }

  /** The cofactor for 0 at a level that is not below that of `f`. */
  low(f: Bdd, level: number): Bdd {
    const { nodes } = this.arrays;
    const at = 4 * (f >> 1);
    return nodes[at + LEVEL] === level ? nodes[at + LOW] ^ (f & 1) : f;
  }

  high(f: Bdd, level: number): Bdd {
    const { nodes } = this.arrays;
    const at = 4 * (f >> 1);
    return nodes[at + LEVEL] === level ? nodes[at + HIGH] ^ (f & 1) : f;
  }

  /** The function that is `high` where the variable at this level is true, and else `low`. */
  make(level: number, low: Bdd, high: Bdd): Bdd {
    return low === high ? low : this.kernel.make(level, low, high);
  }

  /** Finds out which nodes the roots reach. */
  mark(): void {
    this.arrays.live.fill(0)[0] = 1;
    for (const root of this.allRoots()) this.kernel.mark(root);
  }

  /** Frees the nodes that are not live, and forgets the results that name them. */
  sweep(): void {
    this.arrays.slots.fill(0);
    this.kernel.sweep();
    this.cache.purge(this.arrays.results.length / 4);
  }

  clearCache(): void {
    this.arrays.results.fill(0);
  }

  /** To twice the capacity, if there is room. No node can be made until the next `sweep`. */
  grow(): boolean {
    const entries = this.arrays.results.length / 4;
    if (!this.resize(2 * this.capacity)) return false;
    if (this.arrays.results.length > 4 * entries) this.cache.spread(entries);
    return true;
  }

  reserveLevels(count: number): void {
    if (count <= this.arrays.support.length) return;
    const levels = 2 * count;
    this.reserve({ support: levels, levelVisits: levels, partials: PARTIALS_PER_LEVEL * levels });
  }

  reserve(lengths: Partial<Record<ArrayName, number>>): void {
    if (!this.storage.grow(lengths)) throw new OutOfMemory();
  }

  private resize(capacity: number): boolean {
    const entries = Math.min(capacity / NODES_PER_CACHE_ENTRY, MOST_CACHE_ENTRIES);
    const hasGrown = this.storage.grow({
      nodes: 4 * capacity,
      slots: 2 * capacity,
      live: Math.ceil(capacity / 32),
      links: this.arrays.links.length > 0 ? capacity : 0,
      results: 4 * entries,
    });
    if (!hasGrown) return false;
    this.arrays.cells[layout.NODE_BITS] = Math.log2(capacity);
    this.arrays.cells[layout.CACHE_SHIFT] = 32 - Math.log2(entries);
    return true;
  }
}
