// The cycle search for a product whose model states are all stored already, and all paired with the
// claim's first state. Nested DFS starts from each of them, the latest first. Most successors are
// then finished already, so the search stays shallow, and near in memory.
//
// If that first state only waits, it lies on no accepting cycle: the search starts from the steps
// that leave it, and never enters it (compare Renault, Duret-Lutz, Kordon and Poitrenaud,
// "Strength-based decomposition of the property Büchi automaton", TACAS 2013).

import type { Region } from "../../memory/region.js";
import type { SweepProgress } from "../search/cycle-search.js";
import { GOAL } from "../search/graphs.js";
import { NestedDfs } from "../search/nested-dfs.js";
import type { Slice, ThreadSearch } from "../search/search.js";
import type { Memory } from "../store/memory.js";
import type { StateStore } from "../store/state-store.js";
import type { Product } from "./product.js";

/** The ids that a thread takes at once. Threads that are far apart seldom write to one cache line. */
const CHUNK = 4096;
const STATES_STARTED_AT_ONCE = 64;

/** One thread's part. Its order is the id at which the store ended when the sweep began. */
export class Sweep implements ThreadSearch<number, SweepProgress> {
  private readonly dfs: NestedDfs;
  /** Word 0 counts the ids that threads have taken, from the end. */
  private readonly cursor: Region;
  /** It has yet to start from the ids below `next`, down to `last`. */
  private next = 0;
  private last = 0;
  private isDone = false;
  private hasMetGoal = false;
  /** Of the waiting state. */
  private states = 0;
  private transitions = 0;

  constructor(
    private readonly product: Product,
    private readonly store: StateStore,
    memory: Memory,
    private readonly waits: boolean,
  ) {
    this.dfs = new NestedDfs(product, memory, []);
    this.cursor = memory.region();
  }

  progress(): SweepProgress {
    const { states, transitions, found } = this.dfs.progress();
    return {
      states: states + this.states,
      transitions: transitions + this.transitions,
      isDone: this.isDone,
      hasFound: this.hasMetGoal || found !== undefined,
    };
  }

  work(end: number, slice: Slice): void {
    const { dfs } = this;
    for (dfs.work(undefined, slice); dfs.isDone && !slice.isOver(0); dfs.work(undefined, slice)) {
      if (this.next === this.last) {
        this.next = Math.max(0, end - Atomics.add(this.cursor.words, 0, CHUNK));
        this.last = Math.max(0, this.next - CHUNK);
        this.isDone = this.next === 0;
        if (this.isDone) return;
      }
      this.startSome();
      if (this.hasMetGoal) return slice.end();
    }
  }

  private startSome(): void {
    const { product, dfs, store } = this;
    const last = Math.max(this.last, this.next - STATES_STARTED_AT_ONCE);
    for (; this.next > last; this.next--) {
      const id = this.next - 1;
      if (store.isVacant(id)) continue;
      if (!this.waits) {
        dfs.startFrom(product.pairs.node(id, 0));
        continue;
      }
      const count = product.expandState(id, 0, 0);
      this.hasMetGoal ||= count === GOAL;
      for (let i = 0; i < count; i++) dfs.startFrom(product.successors[i]);
      this.states++;
      this.transitions += count + product.leftOut;
    }
  }
}
