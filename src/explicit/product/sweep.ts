// The cycle search for a product whose model states are all stored already, and all paired with the
// claim's first state. So a search may start from each of them, and threads can share them out.
//
// If that first state only waits, it lies on no accepting cycle: the search starts from the steps
// that leave it, and never enters it (compare Renault, Duret-Lutz, Kordon and Poitrenaud,
// "Strength-based decomposition of the property Büchi automaton", TACAS 2013).

import type { Region } from "../../memory/region.js";
import type { SweepProgress } from "../search/cycle-search.js";
import type { Slice, ThreadSearch } from "../search/search.js";
import type { Memory } from "../store/memory.js";
import type { StateStore } from "../store/state-store.js";

/** The ids that a thread takes at once. Threads that are far apart seldom write to one cache line. */
const LARGEST_CHUNK = 4096;
const FEWEST_CHUNKS = 16;
const STATES_STARTED_AT_ONCE = 64;

/** A search that says only whether there is an accepting cycle or a goal. Both methods may throw `TableFull`. */
export interface SweepSearch {
  /** Takes one more model state, while no search is under way. */
  startFrom(id: number): void;
  /** Says whether it has finished all that it was given, and found nothing. All ids are below `end`. */
  finish(end: number, slice: Slice): boolean;
  progress(): Omit<SweepProgress, "isDone">;
}

/** One thread's part. Its order is the id at which the store ended when the sweep began. */
export class Sweep implements ThreadSearch<number, SweepProgress> {
  /** Word 0 counts the ids that threads have taken, from the end. */
  private readonly cursor: Region;
  /** It has yet to start from the ids below `next`, down to `last`. */
  private next = 0;
  private last = 0;
  private isDone = false;

  constructor(
    private readonly search: SweepSearch,
    private readonly store: StateStore,
    memory: Memory,
  ) {
    this.cursor = memory.region();
  }

  progress(): SweepProgress {
    return { ...this.search.progress(), isDone: this.isDone };
  }

  work(end: number, slice: Slice): void {
    const { search, store } = this;
    const chunk = Math.min(LARGEST_CHUNK, Math.ceil(end / FEWEST_CHUNKS));
    while (search.finish(end, slice) && !slice.isOver(0)) {
      if (this.next === this.last) {
        this.next = Math.max(0, end - Atomics.add(this.cursor.words, 0, chunk));
        this.last = Math.max(0, this.next - chunk);
        this.isDone = this.next === 0;
        if (this.isDone) return;
      }
      const last = Math.max(this.last, this.next - STATES_STARTED_AT_ONCE);
      for (; this.next > last; this.next--)
        if (!store.isVacant(this.next - 1)) search.startFrom(this.next - 1);
    }
    if (search.progress().hasFound) slice.end();
  }
}
