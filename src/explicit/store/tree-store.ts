// Tree compression (Laarman, van de Pol and Weber, "Parallel recursive state compression for free",
// SPIN 2011). A state is a pair of ids of its halves, and so on down to pairs of words. Halves recur
// so often that a state costs little more than its top pair. Here the halves may share words.

import type { Memory } from "./memory.js";
import { PairRecords } from "./records.js";
import type { StateStore } from "./state-store.js";
import { DENSE, StateTable, type TablePolicy } from "./state-table.js";

/** Some bits of one word of a state. */
interface Part {
  readonly word: number;
  readonly mask: number;
}

/** Inner tables grow slowly, and vacant ids would only make their numbers larger. */
const INNER: TablePolicy = { maxLoad: 0.7, leapsUpTo: 1 << 20, growth: 1.5, blockSize: 8 };

/** Something that gives one word for each state, and can put its bits back. */
interface Subtree {
  /** Writes the word of state `i` to `pairs[2 * i + side]`. */
  encode(states: Int32Array, count: number, pairs: Int32Array, side: number): void;
  decode(value: number, into: Int32Array): void;
  /** The word of one state, unless it would be new. */
  find(state: Int32Array): number | undefined;
}

export class TreeStore implements StateStore {
  private readonly root: Branch;
  private readonly table: StateTable;

  /** `firstHalf` has, for each word of a state, the bits that belong to that half. */
  constructor(firstHalf: Int32Array, memory: Memory) {
    const width = firstHalf.length;
    const partsOf = (masks: Int32Array): Part[] =>
      Array.from(masks, (mask, word) => ({ word, mask })).filter(({ mask }) => mask !== 0);

    function subtree(some: readonly Part[], mustIntern: boolean = false): Subtree {
      if (some.length <= 1 && !mustIntern)
        return new Leaf(some.at(0) ?? { word: 0, mask: 0 }, width);
      const half = (some.length + 1) >> 1;
      return new Branch(subtree(some.slice(0, half)), subtree(some.slice(half)), memory, INNER);
    }

    // Even a half of one word is interned, since small ids are what make the top pairs small.
    const halves = [partsOf(firstHalf), partsOf(firstHalf.map((mask) => ~mask))];
    this.root = new Branch(subtree(halves[0], true), subtree(halves[1], true), memory, DENSE);
    this.table = this.root.table;
  }

  get size(): number {
    return this.table.size;
  }

  get added(): number {
    return this.table.added;
  }

  get end(): number {
    return this.table.end;
  }

  isVacant(id: number): boolean {
    return this.table.isVacant(id);
  }

  expect(count: number): void {
    this.table.expect(count);
  }

  addAll(states: Int32Array, count: number): Int32Array {
    return this.table.addAll(this.root.pairsOf(states, count), count);
  }

  find(state: Int32Array): number | undefined {
    return this.root.find(state);
  }

  read(id: number, into: Int32Array): void {
    this.root.decode(id, into);
  }
}

class Leaf implements Subtree {
  constructor(
    private readonly part: Part,
    private readonly width: number,
  ) {}

  encode(states: Int32Array, count: number, pairs: Int32Array, side: number): void {
    const { word, mask } = this.part;
    for (let i = 0; i < count; i++) pairs[2 * i + side] = states[i * this.width + word] & mask;
  }

  find(state: Int32Array): number {
    return state[this.part.word] & this.part.mask;
  }

  decode(value: number, into: Int32Array): void {
    const { word, mask } = this.part;
    into[word] = (into[word] & ~mask) | value;
  }
}

class Branch implements Subtree {
  readonly table: StateTable;
  private pairs = new Int32Array(0);
  /** For each state, which of the distinct pairs is its own. */
  private positions = new Int32Array(0);
  private readonly pair = new Int32Array(2);

  constructor(
    private readonly left: Subtree,
    private readonly right: Subtree,
    memory: Memory,
    policy: TablePolicy,
  ) {
    this.table = new StateTable(new PairRecords(memory), memory, policy);
  }

  pairsOf(states: Int32Array, count: number): Int32Array {
    if (count > this.positions.length) {
      this.pairs = new Int32Array(4 * count);
      this.positions = new Int32Array(2 * count);
    }
    this.left.encode(states, count, this.pairs, 0);
    this.right.encode(states, count, this.pairs, 1);
    return this.pairs;
  }

  /** Neighbours in a batch mostly agree on a subtree, and are then looked up once. */
  encode(states: Int32Array, count: number, outerPairs: Int32Array, side: number): void {
    const pairs = this.pairsOf(states, count);
    const { positions } = this;
    let last = -1;
    for (let i = 0; i < count; i++) {
      const a = pairs[2 * i];
      const b = pairs[2 * i + 1];
      if (last < 0 || a !== pairs[2 * last] || b !== pairs[2 * last + 1]) last++;
      pairs[2 * last] = a;
      pairs[2 * last + 1] = b;
      positions[i] = last;
    }
    const ids = this.table.addAll(pairs, last + 1);
    for (let i = 0; i < count; i++) outerPairs[2 * i + side] = ids[positions[i]];
  }

  find(state: Int32Array): number | undefined {
    const [left, right] = [this.left.find(state), this.right.find(state)];
    return left === undefined || right === undefined
      ? undefined
      : this.table.find(Int32Array.of(left, right));
  }

  decode(id: number, into: Int32Array): void {
    this.table.read(id, this.pair);
    this.left.decode(this.pair[0], into);
    this.right.decode(this.pair[1], into);
  }
}
