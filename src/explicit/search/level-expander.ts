import type { Region } from "../../memory/region.js";
import type { Memory } from "../store/memory.js";
import { RecentStates } from "../store/recent-states.js";
import type { StateStore } from "../store/state-store.js";
import { GOAL, type Reduction, type StateSpace } from "./graphs.js";
import type { SafetyProviso } from "./safety-proviso.js";
import type { Slice, ThreadSearch } from "./search.js";
import { StoredRun } from "./stored-run.js";

export interface LevelProgress {
  readonly transitions: number;
  /** Whether it has nothing left of what it took. */
  readonly isIdle: boolean;
  readonly goal: number | undefined;
}

/** Watches a search that has one thread. */
export interface Recorder {
  /** The state with this id is in the space's `current`, and these are the successors it keeps. */
  noteSteps(id: number, first: number, end: number): void;
  /** The ids of all the successors noted since the last call. */
  noteIds?(ids: Int32Array): void;
}

/** Where the states to expand come from, and their successors go. */
export type Destination = Pick<StateStore, "added" | "readRun" | "addAll">;

/** The ids that a thread takes at once. */
const CHUNK = 256;

/** One thread's part in a breadth-first level. Its order is the id at which the level ends. */
export class LevelExpander<Store extends Destination = StateStore> implements ThreadSearch<
  number,
  LevelProgress
> {
  transitions: number = 0;
  goal: number | undefined;
  /** The first id of the level that no thread has taken. */
  private readonly cursor: Region;
  /** Absent where a recorder needs every id. */
  private readonly recent: RecentStates | undefined;
  private readonly run: StoredRun;
  /** Whether anybody must see each state that is expanded. */
  private readonly isWatched: boolean;
  private next = 0;
  private chunkEnd = 0;
  /** Successors that are made but not yet stored. */
  private waiting = 0;

  constructor(
    readonly space: StateSpace,
    readonly store: Store,
    memory: Memory,
    readonly reduction?: Reduction,
    readonly proviso?: SafetyProviso,
    readonly recorders: readonly Recorder[] = [],
  ) {
    this.cursor = memory.region();
    this.recent = recorders.some((each) => "noteIds" in each)
      ? undefined
      : new RecentStates(space.workspace, space.successors, space.initialStates[0]);
    this.run = new StoredRun(space, store);
    this.isWatched = reduction !== undefined || recorders.length > 0;
  }

  /** The first id that no thread has taken. Between levels it may be set. */
  get untaken(): number {
    return this.cursor.words[0];
  }

  set untaken(id: number) {
    this.cursor.words[0] = id;
  }

  get isIdle(): boolean {
    return this.next === this.chunkEnd && this.waiting === 0;
  }

  progress(): LevelProgress {
    return { transitions: this.transitions, isIdle: this.isIdle, goal: this.goal };
  }

  work(levelEnd: number, slice: Slice): void {
    while (!slice.isOver(this.store.added)) {
      if (this.isIdle) {
        if (this.untaken >= levelEnd) return;
        this.next = Math.min(Atomics.add(this.cursor.words, 0, CHUNK), levelEnd);
        this.chunkEnd = Math.min(this.next + CHUNK, levelEnd);
      }
      if (this.waiting === 0) this.gather();
      if (this.goal !== undefined) return slice.end();
      const ids = this.store.addAll(this.space.successors, this.waiting);
      this.proviso?.noteIds(ids);
      for (const recorder of this.recorders) recorder.noteIds?.(ids);
      this.waiting = 0;
    }
  }

  /** Gathers the successors of several states, so that the store can look them up together. */
  private gather(): void {
    const { space, run, reduction, proviso, recent, recorders, chunkEnd } = this;
    let { next } = this;
    let count = 0;
    let filtered = 0;
    for (; next < chunkEnd && count <= space.backlog; next++) {
      if (!run.moveTo(next, chunkEnd)) continue;
      const left = this.isWatched ? next : run.expandFrom(next, count);
      if (left > next) {
        next = left - 1;
        this.transitions += run.endOf(next) - count;
        count = run.endOf(next);
        continue;
      }
      run.load(next);
      const grown = space.expand(count);
      if (grown === GOAL) {
        this.goal = next;
        break;
      }
      const kept = reduction === undefined ? grown : reduction.keepAmple(count, grown);
      this.transitions += kept - count;
      for (let i = 0; i < recorders.length; i++) recorders[i].noteSteps(next, count, kept);
      if (kept < grown && proviso !== undefined) {
        // The proviso needs the ids of these successors, so they bypass the filter.
        const { successors, width } = space;
        const first = recent?.filter(successors, filtered, count) ?? count;
        for (let i = 0; first < count && i < (kept - count) * width; i++)
          successors[first * width + i] = successors[count * width + i];
        filtered = count = first + kept - count;
        proviso.noteReduced(next, first, count);
      } else count = kept;
    }
    this.waiting = recent?.filter(space.successors, filtered, count) ?? count;
    this.next = next;
  }
}
