// The choice of an engine, and the one place where what it cannot do is refused by name.

import { explicitEngine } from "../../explicit/engine.js";
import type { Engine, Feature } from "../../interfaces/engine.js";
import type { SearchOptions } from "../../interfaces/search-options.js";
import type { System } from "../../model/system.js";
import { idleOption, InputError, type Diagnostic } from "../../text/input-error.js";

const ENGINES: readonly Engine[] = [explicitEngine];

/** Each is asked for if its value is truthy. `idle` warns of the options that will do nothing. */
export function engineFor(
  system: System,
  features: Partial<Record<Feature, unknown>>,
  { store, cluster, threads = 1 }: SearchOptions,
): { engine: Engine; idle: Diagnostic[] } {
  const [engine] = ENGINES;
  const asked = {
    ...features,
    "a bitstate search": store === "bitstate",
    MPI: cluster,
    "more than one thread a rank": threads > 1,
    "fairness with the compact store": features.fairness && !features.CTL && store === "compact",
    "the steps of a synchronous system":
      system.isLockstep &&
      (features["mean costs"] || features["a graph"] || (features.CTL && features.fairness)),
  };
  const firstAsked = (some: readonly Feature[]): Feature | undefined =>
    some.find((feature) => asked[feature]);
  for (const [one, other] of engine.conflicts.map((lists) => lists.map(firstAsked)))
    if (one && other) refuseCombination(one, other);
  engine.prepare(system);
  const sequential = threads > 1 && firstAsked(engine.sequential);
  return {
    engine,
    idle: sequential ? [idleOption(`one thread works out ${sequential}, not ${threads}`)] : [],
  };
}

export function methodOf<Name extends "stateSets" | "stateGraph" | "examineReduction">(
  engine: Engine,
  name: Name,
  feature: Feature,
): NonNullable<Engine[Name]> {
  return engine[name] ?? refuseCombination(feature, `the ${engine.name} engine`);
}

export function refuseCombination(one: string, other: string): never {
  throw new InputError([{ message: `${one} cannot be combined with ${other}` }]);
}
