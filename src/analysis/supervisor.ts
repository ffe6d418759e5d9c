import { Slice, type Search } from "../search/search.js";
import { OutOfMemory } from "../store/region.js";
import type { Reason } from "./results.js";

export interface SearchOptions {
  /** Stop, with an unknown verdict, once more states than this are found. */
  readonly maxStates?: number;
  /** Stops the search, which still reports what it has done. */
  readonly signal?: AbortSignal;
}

const SLICE_MILLISECONDS = 100;

/** Runs a search within its limits. Gives the reason if it had to be cut short. */
export async function supervise(
  search: Search,
  options: SearchOptions,
): Promise<Reason | undefined> {
  const { maxStates = Infinity, signal } = options;
  try {
    while (!signal?.aborted) {
      if (search.advance(new Slice(SLICE_MILLISECONDS, maxStates))) return undefined;
      if (search.states > maxStates)
        return { message: `the limit of ${maxStates} states was reached` };
      await new Promise((resume) => setTimeout(resume));
    }
    return { message: "the search was interrupted" };
  } catch (error) {
    if (!(error instanceof OutOfMemory)) throw error;
    return { message: "the states do not fit in memory" };
  }
}

export function stopwatch(): () => number {
  const start = performance.now();
  return () => Math.round(performance.now() - start) / 1000;
}
