import { ListedGraph } from "../evidence/relational/listed-graph.js";
import type { Reason } from "../host/limits.js";
import { runPausing } from "../host/within-limits.js";
import type { RelationalInstance } from "../interfaces/language.js";
import { FORMAT } from "../interfaces/results.js";
import type { StateGraph } from "../interfaces/state-graph.js";
import type { Trace } from "../interfaces/trace.js";
import type { RelationalSystem } from "../model/relational/system.js";
import { InputError } from "../text/input-error.js";
import type { Pausing } from "../util/pausing.js";
import { check, type CheckOptions } from "./check.js";
import { aWholeNumber } from "./input/arguments.js";
import { internalsOf, type Model } from "./input/models.js";
import type { Property } from "./input/read-properties.js";
import { graphOfMachine, type GraphBody } from "./machine-graph.js";
import { engineFor } from "./registry/engines.js";

/** There is no product: the counterexample to a property is marked in the graph of the model itself. */
export async function graphOfSignals(
  loaded: Model,
  { system, machine }: RelationalInstance,
  property: Property | undefined,
  options: CheckOptions,
): Promise<StateGraph> {
  const { idle } = engineFor(
    internalsOf(loaded),
    { reduction: (options.reduction ?? "none") !== "none" },
    options,
  );
  const report =
    property && (await check(loaded, [property], { ...options, maxStates: undefined }));
  if (report && report.results.length > 1)
    throw new InputError([
      { message: `a graph shows one property, and there are ${report.results.length}` },
    ]);
  const [result] = report?.results ?? [];
  const trace = (report && result.verdict !== "holds" && result.trace) || undefined;
  const { graph, cutShort } = await (machine
    ? compiled(machine, trace, options)
    : listed(system, trace, options));
  const reason = cutShort ?? (report && result.verdict === "unknown" ? result.reason : undefined);
  return {
    format: FORMAT,
    warnings: report?.warnings ?? [...loaded.warnings, ...idle],
    signals: true,
    complete: !reason,
    reason,
    ...graph,
  };
}

interface Listing {
  readonly graph: GraphBody;
  readonly cutShort?: Reason;
}

async function listed(
  system: RelationalSystem,
  trace: Trace | undefined,
  options: CheckOptions,
): Promise<Listing> {
  const graph = new ListedGraph(system, options.maxStates);
  const { cutShort } = await runPausing(graph.explore(), options);
  if (trace) graph.mark(trace);
  const { nodes, edges, initialStates, transitions, faults } = graph;
  const aNode = aWholeNumber(0, nodes.length - 1);
  return {
    cutShort,
    graph: {
      ...{ initialStates, states: nodes.length, transitions, faults },
      node: (id) => nodes[aNode(id, "id")],
      edgesFrom: (id) => [...edges[aNode(id, "id")]],
    },
  };
}

/** A part of a machine cannot be minimised, so a limit leaves nothing. */
async function compiled(
  machine: NonNullable<RelationalInstance["machine"]>,
  trace: Trace | undefined,
  options: CheckOptions,
): Promise<Listing> {
  function* work(): Pausing<GraphBody> {
    return graphOfMachine(yield* machine(options.maxStates), trace);
  }
  const { result, cutShort } = await runPausing(work(), options);
  const nothing = { name: "", inputs: [], outputs: [], states: [] };
  return { graph: result ?? graphOfMachine(nothing, undefined), cutShort };
}
