import { shortestPath, storedGraphOf, type EdgePath } from "../graphs/stored-graph.js";
import type { Lasso } from "../logic/lasso.js";
import { FALSE, TRUE, type Label } from "../logic/labels.js";
import { isAccepting, type Automaton } from "./automaton.js";
import { analyseComponents } from "./components.js";

/** Each letter lists the atoms that are true. */
export interface AcceptedWord extends Pick<Lasso, "loop"> {
  readonly letters: readonly (readonly number[])[];
}

/** A short word that a Büchi automaton accepts, with few true atoms; nothing if there is none. */
export function acceptedWord(automaton: Automaton): AcceptedWord | undefined {
  const { labels, edges } = automaton;
  const { of: components } = analyseComponents(automaton);
  const graph = storedGraphOf(edges.length, (state) => edges[state].map(({ to }) => to));
  const stem = shortestPath(
    graph,
    [0],
    (state) => components[state].isAccepting && isAccepting(automaton, state),
  );
  if (!stem) return undefined;
  const end = stem.nodes[stem.nodes.length - 1];
  const cycle = shortestPath(graph, [end], (state) => state === end, { least: 1 }) as EdgePath;

  function letterOf(label: Label): number[] {
    if (label === TRUE) return [];
    const { atom, low, high } = labels.branch(label);
    return low === FALSE ? [atom, ...letterOf(high)] : letterOf(low);
  }
  const all = edges.flat();
  const letters = [...stem.edges, ...cycle.edges].map((edge) => letterOf(all[edge].label));
  let loop = stem.edges.length;
  // The same word, with as little before the loop as can be.
  for (; loop > 0 && letters[loop - 1].join() === letters[letters.length - 1].join(); loop--)
    letters.pop();
  return { letters, loop };
}
