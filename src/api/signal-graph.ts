import { ListedGraph } from "../evidence/relational/listed-graph.js";
import { runPausing } from "../host/within-limits.js";
import { FORMAT, type StateGraph } from "../interfaces/results.js";
import type { RelationalSystem } from "../model/relational/system.js";
import { InputError } from "../text/input-error.js";
import { check, type CheckOptions } from "./check.js";
import { aWholeNumber } from "./input/arguments.js";
import { internalsOf, type Model } from "./input/models.js";
import type { Property } from "./input/read-properties.js";
import { engineFor } from "./registry/engines.js";

/** There is no product: the counterexample to a property is marked in the graph of the model itself. */
export async function graphOfSignals(
  loaded: Model,
  system: RelationalSystem,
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
  const graph = new ListedGraph(system, options.maxStates);
  const { cutShort } = await runPausing(graph.explore(), options);
  const [result] = report?.results ?? [];
  if (report && result.trace && result.verdict !== "holds") graph.mark(result.trace);

  const { nodes, edges, initialStates, transitions, faults } = graph;
  const reason = cutShort ?? (report && result.verdict === "unknown" ? result.reason : undefined);
  const aNode = aWholeNumber(0, nodes.length - 1);
  return {
    format: FORMAT,
    warnings: report?.warnings ?? [...loaded.warnings, ...idle],
    signals: true,
    ...{ initialStates, states: nodes.length, transitions, faults, complete: !reason, reason },
    node: (id) => nodes[aNode(id, "id")],
    edgesFrom: (id) => [...edges[aNode(id, "id")]],
  };
}
