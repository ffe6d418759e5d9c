import { defaultMemoryLimit, memoryInUse } from "../../host/machine.js";
import type { Reason } from "../../interfaces/results.js";
import { OutOfMemory } from "../../memory/region.js";
import type { Cluster } from "../cluster/cluster.js";
import { Slice, type Search } from "../search/search.js";
import { Memory, TableFull } from "../store/memory.js";
import type { WorkerPool } from "../threads/worker-pool.js";

export interface SearchOptions {
  /** By default a long search uses every core, and a short one no other thread. */
  readonly threads?: number;
  /** By default `fast`, and `compact` if that runs out of memory. `bitstate` may miss states. */
  readonly store?: "fast" | "compact" | "bitstate";
  /** Stop, with an unknown verdict, once more states than this are found. */
  readonly maxStates?: number;
  /** The same for the memory of the whole process, in bytes. By default most of what there is. */
  readonly maxMemory?: number;
  /** Divides the search among the ranks of an MPI job. `maxMemory` is then for each of them. */
  readonly cluster?: Cluster;
  /** Stops the search, which still reports what it has done. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Progress {
  readonly states: number;
  readonly transitions: number;
  readonly depth: number;
  readonly seconds: number;
  readonly bytes: number;
}

export const OUT_OF_MEMORY: Reason = { message: new OutOfMemory("memory").message };
const OUT_OF_ADDRESSES: Reason = { message: new OutOfMemory("addresses").message };

export function isLackOfMemory(reason: Reason | undefined): boolean {
  return reason === OUT_OF_MEMORY || reason === OUT_OF_ADDRESSES;
}

const SLICE_MILLISECONDS = 100;

export interface Supervised {
  readonly search: Search;
  readonly pool?: WorkerPool<never, unknown>;
  /** Called between slices. */
  readonly betweenSlices?: () => void;
}

/** Runs a search within its limits. Gives the reason if it had to be cut short. */
export async function supervise(
  { search, pool, betweenSlices }: Supervised,
  options: SearchOptions,
): Promise<Reason | undefined> {
  const { maxStates = Infinity, signal, onProgress } = options;
  const seconds = stopwatch();
  let lastPause = performance.now();
  while (!signal?.aborted) {
    pool?.throwIfFailed();
    try {
      const slice = new Slice(SLICE_MILLISECONDS, maxStates - search.states);
      if (pool?.needsRoom) await pool.makeRoom(slice);
      else if (await search.advance(slice)) return undefined;
    } catch (error) {
      if (error instanceof OutOfMemory)
        return error.lacks === "memory" ? OUT_OF_MEMORY : OUT_OF_ADDRESSES;
      if (!(error instanceof TableFull)) throw error;
    }
    if (search.states > maxStates) return stateLimitReached(options);
    betweenSlices?.();
    if (performance.now() - lastPause < SLICE_MILLISECONDS / 2) continue;

    const { states, transitions, depth } = search;
    const bytes = memoryInUse();
    if (bytes > memoryLimit(options)) return OUT_OF_MEMORY;
    onProgress?.({ states, transitions, depth, seconds: seconds(), bytes });
    await letEventsThrough();
    lastPause = performance.now();
  }
  return interruptionOf(signal);
}

export function stateLimitReached({ maxStates }: SearchOptions): Reason {
  return { message: `the limit of ${maxStates} states was reached` };
}

export function interruptionOf(signal: AbortSignal | undefined): Reason {
  const isTimeout = (signal?.reason as Error | undefined)?.name === "TimeoutError";
  return { message: isTimeout ? "the time limit was reached" : "the search was interrupted" };
}

export function memoryLimit({ maxMemory }: SearchOptions): number {
  return maxMemory ?? defaultMemoryLimit();
}

/** Memory that refuses to enlarge a table past the limit. */
export function limitedMemory(options: SearchOptions): Memory {
  return new Memory(undefined, (bytes) => {
    if (bytes > 2 ** 20 && memoryInUse() + bytes > memoryLimit(options)) throw new OutOfMemory();
  });
}

export function letEventsThrough(): Promise<void> {
  return new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(() => resume()));
}

export function stopwatch(): () => number {
  const start = performance.now();
  return () => Math.round(performance.now() - start) / 1000;
}
