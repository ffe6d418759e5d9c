import { FALSE } from "../logic/labels.js";
import { lettersOutdone, mergeEdges, restrict, type Automaton, type Edge } from "./automaton.js";
import { buildAutomaton } from "./build.js";
import { directSimulation } from "./simulation.js";

/**
 * Merges states that simulate each other, and drops a letter from an edge where another edge takes
 * it to a better state (Somenzi and Bloem, CAV 2000; Etessami and Holzmann, CONCUR 2000).
 */
export function reduceBySimulation(automaton: Automaton): Automaton {
  const { labels, edges } = automaton;
  const simulates = directSimulation(automaton);
  if (!simulates) return automaton;
  const representatives = edges.map((_, p) =>
    edges.findIndex((_, q) => simulates(p, q) && simulates(q, p)),
  );

  return buildAutomaton(automaton, representatives[0], (state): Edge[] => {
    const merged = mergeEdges(
      labels,
      edges[state].map((edge) => ({ ...edge, to: representatives[edge.to] })),
    );
    return merged.map((edge) => {
      const better = merged.filter((other) => other !== edge && simulates(other.to, edge.to));
      const useless = better.reduce(
        (letters, other) => labels.or(letters, lettersOutdone(labels, edge, other)),
        FALSE,
      );
      return restrict(labels, edge, labels.not(useless));
    });
  });
}
