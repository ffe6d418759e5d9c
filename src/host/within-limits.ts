// Work besides the search itself, under the same limits of time and memory.

import { supervise, type SearchOptions } from "../explicit/job/supervisor.js";
import type { Search } from "../explicit/search/search.js";
import type { Reason } from "../interfaces/results.js";
import { OutOfMemory } from "../memory/region.js";
import type { Pausing } from "../util/pausing.js";
import { hasAddressLimit } from "./machine.js";

export type Limited<Result> =
  | { readonly result: Result; readonly cutShort?: undefined }
  | { readonly result?: undefined; readonly cutShort: Reason };

/** A counterexample that is found is worth this much more time. */
const GRACE_MILLISECONDS = 700;
const graceEnds = new WeakMap<object, number>();

export async function runPausing<Result>(
  work: Pausing<Result>,
  { signal, maxMemory }: SearchOptions,
): Promise<Limited<Result>> {
  let step: IteratorResult<void, Result> | undefined;
  const search: Search = {
    ...{ states: 0, transitions: 0, depth: 0 },
    advance(slice) {
      try {
        do step = work.next();
        while (!step.done && slice.millisecondsLeft > 0);
        return step.done === true;
      } catch (error) {
        throw error instanceof RangeError && error.message.includes("allocation")
          ? new OutOfMemory(hasAddressLimit() ? "addresses" : "memory")
          : error;
      }
    },
  };
  const cutShort = await supervise({ search }, { signal, maxMemory });
  return cutShort ? { cutShort } : { result: step?.value as Result };
}

/** The same for a step from a find to its trace. It goes on briefly after the signal, and past the memory limit. */
export async function buildTrace<Result>(
  work: Pausing<Result>,
  { signal }: SearchOptions,
): Promise<Limited<Result>> {
  const { result, cutShort } = await runPausing(work, {
    signal: signal && withGrace(signal),
    maxMemory: Infinity,
  });
  return cutShort ? { cutShort: beforeTheTrace(cutShort) } : { result };
}

function beforeTheTrace({ message }: Reason): Reason {
  return { message: `${message} before the trace of what had been found was built and confirmed` };
}

/** A stand-in that is aborted a little later. Searches only poll their signal. */
export function withGrace(signal: AbortSignal): AbortSignal {
  return {
    get aborted() {
      if (signal.aborted && !graceEnds.has(signal))
        graceEnds.set(signal, performance.now() + GRACE_MILLISECONDS);
      return performance.now() > (graceEnds.get(signal) ?? Infinity);
    },
    get reason(): unknown {
      return signal.reason as unknown;
    },
  } as AbortSignal;
}
