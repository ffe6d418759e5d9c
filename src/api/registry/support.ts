// No option is ignored in silence: it works, or is refused by name, or gets a warning.

import type { SearchOptions } from "../../explicit/job/supervisor.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";

/** Features by the names that messages give them, each with whether it is asked for. */
export type Features = Readonly<Record<string, unknown>>;

function firstAsked(features: Features): string | undefined {
  return Object.keys(features).find((name) => features[name]);
}

/** Refuses any of the first features together with any of the others. */
export function refuseCombination(some: Features, others: Features): void {
  const [one, other] = [some, others].map(firstAsked);
  if (one && other) throw new InputError([{ message: `${one} cannot be combined with ${other}` }]);
}

/** Refuses, on a cluster, these features and what no search there can have. */
export function refuseOnCluster(
  { cluster, store, threads = 1 }: SearchOptions,
  features: Features,
): void {
  refuseCombination(
    {
      ...features,
      "a bitstate store": store === "bitstate",
      "more than one thread a rank": threads > 1,
    },
    { MPI: cluster },
  );
}

export function idleOption(message: string): Diagnostic {
  return { message, code: "idle-option" };
}

export function warningsOfOneThread(
  { threads = 1 }: SearchOptions,
  features: Features,
): Diagnostic[] {
  const feature = firstAsked(features);
  return threads > 1 && feature
    ? [idleOption(`one thread works out ${feature}, not ${threads}`)]
    : [];
}
