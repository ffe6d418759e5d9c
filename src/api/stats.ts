import { confirmed, faultInStep } from "../evidence/findings.js";
import { describeTransition } from "../evidence/trace.js";
import { Coverage } from "../explicit/compiler/coverage.js";
import { unpack } from "../explicit/compiler/layout.js";
import { explore } from "../explicit/explore.js";
import type { Recording } from "../explicit/job/assemble.js";
import type { Exploration } from "../explicit/job/exploration.js";
import { stopwatch, type SearchOptions } from "../explicit/job/supervisor.js";
import {
  planReduction,
  type ReductionChoice,
  type ReductionOptions,
  type ReductionPlan,
} from "../explicit/reduction/plan.js";
import { exploreWholeGraph } from "../explicit/whole-graph.js";
import { shapeOf } from "../graphs/graph-shape.js";
import { runPausing } from "../host/within-limits.js";
import { FORMAT, type Details, type Report, type StatsReport } from "../interfaces/results.js";
import { qualifiedName, transitionsOf, typeOf } from "../model/system.js";
import { lineAt, type Position } from "../text/source.js";
import { aFlag, readOptions, type Schema } from "./input/arguments.js";
import { REDUCTION, SEARCH } from "./input/options.js";
import { internalsOf, parametersIn, type CompiledModel, type Model } from "./load-model.js";
import { refuseCombination, refuseOnCluster, warningsOfOneThread } from "./registry/support.js";

/** Reduction is off unless it is named. It then keeps every deadlock, and some fault if there is one. */
export interface StatsOptions extends SearchOptions, Pick<ReductionOptions, "reduction"> {
  /** Also each variable's range, and how often each transition fires. */
  readonly details?: boolean;
  /** Also degrees and strongly connected components. */
  readonly graph?: boolean;
}

const OPTIONS: Schema<StatsOptions> = {
  ...SEARCH,
  reduction: REDUCTION.reduction,
  details: aFlag,
  graph: aFlag,
};

/** Counts the state space of the system, without its property process. */
export async function stats(model: Model, given: StatsOptions = {}): Promise<StatsReport> {
  const [options, unknown] = readOptions(given, OPTIONS);
  const compiled = internalsOf(model);
  const { details, graph, store, reduction = "none" } = options;
  refuseCombination(
    { details: details, "the shape of the graph": graph },
    { "a bitstate store": store === "bitstate" },
  );
  refuseCombination({ details }, { "reduction, which leaves steps out": reduction !== "none" });
  refuseOnCluster(options, { details, "the shape of the graph": graph });
  const choose = (): Promise<ReductionChoice> =>
    planReduction(compiled, { literals: [] }, { ...options, reduction });
  return {
    format: FORMAT,
    warnings: [
      ...model.warnings,
      ...unknown,
      ...warningsOfOneThread(options, {
        "a bitstate search": store === "bitstate",
        details,
        "the shape of the graph": graph,
      }),
    ],
    model: model.file,
    parameters: parametersIn(compiled),
    ...(await countStates(compiled, choose, options)),
  };
}

export async function countStates(
  compiled: CompiledModel,
  chooseReduction: () => ReductionChoice | Promise<ReductionChoice>,
  options: StatsOptions,
): Promise<Omit<StatsReport, keyof Report | "model">> {
  const { model, program } = compiled;
  const seconds = stopwatch();
  const { plan, whyNot } = await chooseReduction();
  let census: Coverage | undefined;
  const record: Recording | undefined = options.details
    ? ({ system }) => [(census = new Coverage(system))]
    : undefined;
  const {
    cutShort,
    states,
    transitions,
    levelWidths,
    store,
    threads,
    ranks,
    coverage,
    counts,
    shape,
  } = await survey(compiled, plan, record, options);
  const { deadlocks, faults, firstFaulty } = counts;
  return {
    complete: !cutShort,
    reason: cutShort,
    ...{ states, transitions, deadlocks, faults },
    levels: levelWidths?.length ?? null,
    firstFault:
      firstFaulty &&
      confirmed(faultInStep(model, unpack(model, program.layout, firstFaulty))).reason,
    seconds: seconds(),
    reduced: plan !== undefined,
    whyNotReduced: whyNot,
    ...{ store, threads, ranks, coverage },
    bytesPerState: 4 * program.layout.width,
    levelWidths,
    graph: shape,
    details: census && detailsOf(compiled, census),
  };
}

async function survey(
  { program }: CompiledModel,
  plan: ReductionPlan | undefined,
  record: Recording | undefined,
  options: StatsOptions,
): Promise<Exploration & { shape?: StatsReport["graph"] }> {
  const target = { program, goals: { deadlock: false, fault: false } };
  if (!options.graph) return explore(target, plan, options, record);
  const exploration = await exploreWholeGraph(target, plan, { alsoRecord: record }, options);
  if (exploration.cutShort) return exploration;
  const graph = exploration.graph();
  const { result, cutShort } = await runPausing(shapeOf(graph.edges), options);
  return { ...exploration, cutShort, shape: result };
}

function detailsOf({ model, program, places }: CompiledModel, census: Coverage): Details {
  const firings = census.firings();
  const bitsOf = (id: number): number => program.layout.fields[id]?.bits ?? 0;
  const queueLengths = new Set(model.channels.map(({ buffer }) => buffer?.length));
  return {
    variables: model.variables
      .filter((variable) => variable.role === "data" || queueLengths.has(variable))
      .map((variable) => ({
        name: qualifiedName(variable),
        type: variable.role === "data" ? typeOf(variable) : "queue length",
        elements: variable.initial.length,
        bits: bitsOf(variable.id),
        ...census.rangeOf(variable),
        line: lineAt(places.get(variable) as Position),
      })),
    transitions: model.processes
      .flatMap(transitionsOf)
      .sort((a, b) => a.id - b.id)
      .map((transition) => ({
        ...describeTransition(model, transition),
        fired: firings.get(transition.id) ?? 0,
      })),
    unreachedLocations: model.processes.flatMap(({ name: process, location, locations }) =>
      locations
        .filter((_, position) => !census.hasVisited(location, position))
        .map((each) => ({
          process,
          location: each.name,
          line: lineAt(places.get(each) as Position),
        })),
    ),
  };
}
