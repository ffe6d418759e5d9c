import { acceptingStatesOf } from "../automata/automaton.js";
import { componentsOf } from "../graphs/components.js";
import { shortestPath, type EdgePath } from "../graphs/stored-graph.js";
import type { RawGraph } from "../interfaces/engine.js";

import type { LinearProperty } from "../interfaces/question.js";
import type { State } from "../model/variable.js";
import type { Pausing } from "../util/pausing.js";
import { whatIsUnsafe } from "./judge.js";
import type { Semantics } from "./semantics.js";

/** The path to the nearest bad state; or to the nearest accepting node on a cycle, and round it. */
export function* counterexampleIn(
  graph: RawGraph,
  model: Semantics,
  question: LinearProperty,
): Pausing<EdgePath | undefined> {
  const { edges } = graph;
  function* firstThat(test: (node: number) => boolean): Pausing<number | undefined> {
    for (let node = 0; node < edges.size; node++) {
      if (test(node)) return node;
      if (node % 64 === 0) yield;
    }
    return undefined;
  }
  const pathTo = (end: number): EdgePath =>
    shortestPath(edges, graph.initialNodes, (node) => node === end) as EdgePath;
  if ("safety" in question) {
    const isBad = (state: State): boolean =>
      whatIsUnsafe(model, question.safety, [state]) !== undefined;
    const bad = yield* firstThat((node) => isBad(graph.stateOf(node)));
    return bad === undefined ? undefined : pathTo(bad);
  }
  const accepting = acceptingStatesOf(question.claim.automaton);
  const { of, isCyclic } = yield* componentsOf(edges);
  const seed = yield* firstThat(
    (node) => isCyclic[of[node]] === 1 && accepting[graph.claimStateOf(node)],
  );
  if (seed === undefined) return undefined;
  const [stem, cycle] = [
    pathTo(seed),
    shortestPath(edges, [seed], (node) => node === seed, { least: 1 }) as EdgePath,
  ];
  return { nodes: [...stem.nodes, ...cycle.nodes], edges: [...stem.edges, ...cycle.edges] };
}
