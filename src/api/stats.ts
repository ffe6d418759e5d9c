import { describeTransition } from "../evidence/describe.js";
import { confirmed } from "../evidence/findings.js";
import { stopwatch } from "../host/limits.js";
import { runPausing } from "../host/within-limits.js";
import type { Checker, CountOptions, Usage } from "../interfaces/engine.js";
import type { ProcessInstance } from "../interfaces/language.js";
import { FORMAT, type Details, type StatsReport } from "../interfaces/results.js";
import { transitionsOf } from "../model/system.js";
import { qualifiedName, typeOf } from "../model/variable.js";
import { lineAt, type Position } from "../text/source.js";
import { aFlag, readOptions, type Schema } from "./input/arguments.js";
import {
  internalsOf,
  settingOf,
  withProcesses,
  type LoadedModel,
  type Model,
} from "./input/models.js";
import { REDUCTION, SEARCH } from "./input/options.js";
import { entrantFor, race, Worth } from "./race/race.js";

/** Reduction is off unless it is named. It then keeps every deadlock, and some fault if there is one; with `deadVariables`, those that differ only in dead values count as one. */
export type StatsOptions = CountOptions;

const OPTIONS: Schema<StatsOptions> = {
  ...SEARCH,
  reduction: REDUCTION.reduction,
  deadVariables: aFlag,
  details: aFlag,
  graph: aFlag,
};

/** Counts the state space of the system, without its property process. */
export async function stats(loaded: Model, given: StatsOptions = {}): Promise<StatsReport> {
  const [options, unknown] = readOptions(given, OPTIONS);
  const model = internalsOf(loaded);
  const { details, graph: shape, reduction = "none" } = options;
  const features = {
    details,
    "the shape of the graph": shape,
    reduction: reduction !== "none",
    "dead-variable reduction": options.deadVariables,
  };
  const { engine, idle, races, options: own } = entrantFor(model, features, options, false);

  const seconds = stopwatch();
  const count = (signal?: AbortSignal): Promise<Figures> =>
    figuresOf(model, engine, { ...own, reduction, signal });
  const figures = await (races
    ? race(model, "count", options, count, ({ complete }) => (complete ? Worth.final : Worth.none))
    : count(options.signal));
  const warnings = [...loaded.warnings, ...unknown, ...(engine.warnings ?? []), ...idle];
  return {
    format: FORMAT,
    warnings,
    model: loaded.file,
    parameters: settingOf(model).parameters,
    ...figures,
    seconds: seconds(),
  };
}

type Figures = Omit<StatsReport, "format" | "warnings" | "model" | "parameters" | "seconds">;

async function figuresOf(
  model: LoadedModel,
  engine: Checker,
  options: CountOptions,
): Promise<Figures> {
  const { facts, cutShort, firstFaulty, usage, ...counts } = await engine.count(options);
  const compiled =
    "machine" in model && model.machine && !cutShort
      ? await runPausing(model.machine(), options)
      : undefined;
  const reason = cutShort ?? compiled?.cutShort;
  return {
    complete: !reason,
    reason,
    machineStates: compiled?.result?.states.length,
    exactStates: `${facts.states}`,
    ...facts,
    levels: counts.levelWidths?.length ?? null,
    firstFault: firstFaulty && confirmed(model.semantics.faultInStep(firstFaulty)).reason,
    ...counts,
    details: usage && detailsOf(withProcesses(model, "details"), usage),
  };
}

function detailsOf({ system, places }: ProcessInstance, usage: Usage): Details {
  const firings = usage.firings();
  const bufferLengths = new Set(system.channels.map(({ buffer }) => buffer?.length));
  return {
    variables: system.variables
      .filter((variable) => variable.role === "data" || bufferLengths.has(variable))
      .map((variable) => ({
        name: qualifiedName(variable),
        type: variable.role === "data" ? typeOf(variable) : "queue length",
        elements: variable.initial.length,
        ...usage.rangeOf(variable),
        line: lineAt(places.get(variable) as Position),
      })),
    transitions: system.processes
      .flatMap(transitionsOf)
      .sort((a, b) => a.id - b.id)
      .map((transition) => ({
        ...describeTransition(system, transition),
        fired: firings.get(transition.id) ?? 0,
      })),
    unreachedLocations: system.processes.flatMap(({ name: process, location, locations }) =>
      locations
        .filter((_, position) => !usage.hasVisited(location, position))
        .map((each) => ({
          process,
          location: each.name,
          line: lineAt(places.get(each) as Position),
        })),
    ),
  };
}
