// The choice of an engine, and the one place where what it cannot do is refused by name.

import { explicitEngine } from "../../explicit/engine.js";
import type { Checker, Engine, Feature } from "../../interfaces/engine.js";
import type { Instance, Language } from "../../interfaces/language.js";
import type { SearchOptions } from "../../interfaces/search-options.js";
import { pushdownEngine } from "../../pushdown/engine.js";
import { symbolicEngineForProcesses, symbolicEngineForRelations } from "../../symbolic/engine.js";
import { idleOption, InputError, type Diagnostic } from "../../text/input-error.js";

/** By default, the first that can read a system. */
const ENGINES: readonly Engine[] = [
  explicitEngine,
  symbolicEngineForProcesses,
  symbolicEngineForRelations,
  pushdownEngine,
];

const FLAGS: Partial<Record<Feature, string>> = {
  "fairness to processes": "--fairness",
  "a shortest lasso": "--shortest, with an LTL or CTL formula",
  "the shape of the graph": "--graph",
  reduction: "--por, --reduction, --assume-stutter-invariant",
  "a choice of store": "--store",
};

/** What to do instead, where a language has no engine with a feature. */
const ALTERNATIVES: Partial<Record<Feature, string>> = {
  "fairness to processes": "state the assumption with --fair-when, or in SMV with FAIRNESS",
};

/** Each is asked for if its value is truthy. `idle` warns of the options that will do nothing. */
export function engineFor(
  { system, language }: Instance & { readonly language: Language },
  features: Partial<Record<Feature, unknown>>,
  { engine: wanted, store, cluster, threads = 1 }: SearchOptions,
): { engine: Checker; idle: Diagnostic[] } {
  const asked = {
    ...features,
    "a search": true,
    "a choice of store": store,
    "a bitstate search": store === "bitstate",
    MPI: cluster,
    "more than one thread a rank": threads > 1,
    "fairness with the compact store": features.fairness && !features.CTL && store === "compact",
    "the steps of a synchronous system":
      "isLockstep" in system &&
      system.isLockstep &&
      (features["mean costs"] || features["a graph"] || (features.CTL && features.fairness)),
  };
  const firstAsked = (some: readonly Feature[]): Feature | undefined =>
    some.find((feature) => asked[feature]);

  if (wanted === "race")
    refuseCombination(
      firstAsked(Object.keys(features) as Feature[]) as Feature,
      "a race of the engines",
    );
  for (const engine of ENGINES.filter(({ name }) => name === (wanted ?? name))) {
    const checker = engine.open(system);
    if (!checker) continue;
    const lacking = firstAsked(engine.lacks);
    if (lacking)
      refuseCombination(
        lacking + (FLAGS[lacking] ? ` (${FLAGS[lacking]})` : ""),
        wanted
          ? `the ${wanted} engine`
          : `${language.name} models${ALTERNATIVES[lacking] ? `; ${ALTERNATIVES[lacking]}` : ""}`,
      );
    for (const [one, other] of engine.conflicts.map((lists) => lists.map(firstAsked)))
      if (one && other) refuseCombination(one, other);
    const sequential = threads > 1 && firstAsked(engine.sequential);
    return {
      engine: checker,
      idle: sequential ? [idleOption(`one thread works out ${sequential}, not ${threads}`)] : [],
    };
  }
  return refuseCombination(`the ${wanted} engine`, `${language.name} models`);
}

export function methodOf<
  Name extends
    "stateSets" | "stateGraph" | "configurationAutomaton" | "examineReduction" | "compile",
>(engine: Checker, name: Name, feature: Feature): NonNullable<Checker[Name]> {
  const method = engine[name] ?? refuseCombination(feature, `the ${engine.name} engine`);
  return method.bind(engine) as NonNullable<Checker[Name]>;
}

export function refuseCombination(one: string, other: string): never {
  throw new InputError([{ message: `${one} cannot be combined with ${other}` }]);
}
