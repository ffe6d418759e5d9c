import { FORMAT } from "../interfaces/results.js";
import type { StateGraph } from "../interfaces/state-graph.js";
import type { ReductionOptions, SearchOptions } from "../interfaces/search-options.js";
import { aWholeNumber } from "./input/arguments.js";
import { internalsOf, type Model } from "./input/models.js";
import { engineFor, methodOf } from "./registry/engines.js";

/** The configurations of a pushdown system may be infinitely many, so its graph is the automaton that accepts them. */
export async function graphOfConfigurations(
  loaded: Model,
  options: SearchOptions & ReductionOptions,
): Promise<StateGraph> {
  const { engine, idle } = engineFor(
    internalsOf(loaded),
    { "a graph": true, reduction: (options.reduction ?? "none") !== "none" },
    options,
  );
  const { automaton, cutShort } = await methodOf(
    engine,
    "configurationAutomaton",
    "a graph",
  )(options);
  const { states = [], initialStates = 0, finalState } = automaton ?? {};
  const aNode = aWholeNumber(0, states.length - 1);
  return {
    format: FORMAT,
    warnings: [...loaded.warnings, ...idle],
    signals: true,
    initialStates,
    states: states.length,
    transitions: states.reduce((sum, { edges }) => sum + edges.length, 0),
    ...{ faults: 0, complete: !cutShort, reason: cutShort },
    node: (id) => ({
      values: { at: states[aNode(id, "id")].name },
      accepting: id === finalState || undefined,
    }),
    edgesFrom: (id) =>
      states[aNode(id, "id")].edges.map(({ word, to }) => ({
        to,
        step: { transitions: [], word },
      })),
  };
}
