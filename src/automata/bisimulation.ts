import { mergeEdges, type Automaton, type Edge } from "./automaton.js";
import { buildAutomaton } from "./build.js";

/** Bounds the edges looked at, since a long chain of states needs a round for each. */
const MAX_WORK = 2_000_000;

/** Merges the states that no sequence of edges tells apart, by refining a partition. */
export function mergeBisimilar(automaton: Automaton): Automaton {
  const { labels, edges } = automaton;
  const size = edges.reduce((sum, out) => sum + out.length + 1, 0);
  // Each class is known by its first state.
  let classOf = edges.map(() => 0);
  const edgesOf = (state: number): Edge[] =>
    mergeEdges(
      labels,
      edges[state].map((edge) => ({ ...edge, to: classOf[edge.to] })),
    );

  for (let work = 0, count = 1; work < MAX_WORK; work += size) {
    const classes = new Map<string, number>();
    classOf = edges.map((_, state) => {
      const behaviour = edgesOf(state).map(
        ({ to, label, marks }) => `${to}:${label}:${marks.join()}`,
      );
      const signature = `${classOf[state]} ${behaviour.join(" ")}`;
      if (!classes.has(signature)) classes.set(signature, state);
      return classes.get(signature) as number;
    });
    if (classes.size === count) return buildAutomaton(automaton, 0, edgesOf);
    count = classes.size;
  }
  return automaton;
}
