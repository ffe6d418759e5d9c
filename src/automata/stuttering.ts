import { FALSE, type Label } from "../logic/labels.js";
import { acceptingStatesOf, type Automaton } from "./automaton.js";
import { directSimulation } from "./simulation.js";

const MAX_STATES = 64;

/**
 * A sufficient test that a Büchi automaton cannot tell how often a letter repeats. Up to simulation:
 * whatever one letter does, the same letter twice can do; and whatever a letter does when repeated,
 * it can do at once, without losing an accepting state on the way. So an accepting run on one word
 * becomes one on any stuttering variant, block by block.
 */
export function isStutterInvariant(automaton: Automaton): boolean {
  const { labels, edges } = automaton;
  const simulates = edges.length <= MAX_STATES && directSimulation(automaton);
  if (!simulates) return false;
  const accepting = acceptingStatesOf(automaton);
  const union = (all: readonly Label[]): Label => all.reduce((a, b) => labels.or(a, b), FALSE);

  /** The letters that lead in one step to a state as good as `target`. */
  const once = (from: number, target: number, mustAccept: boolean): Label =>
    union(
      edges[from].map(({ to, label }) =>
        simulates(to, target) && (accepting[to] || !mustAccept) ? label : FALSE,
      ),
    );
  const twice = (from: number, target: number): Label =>
    union(edges[from].map(({ to, label }) => labels.and(label, once(to, target, false))));

  /** At `2 * state + 1` if it meets an accepting state, else at `2 * state`: the letters whose repetition leads there. */
  function repeatedly(from: number): Label[] {
    const reach = new Array<Label>(2 * edges.length).fill(FALSE);
    const pending = edges[from].map(({ to, label }) => ({ to, label, met: false }));
    for (const { to, label, met } of pending) {
      const hasMet = met || accepting[to];
      const fresh = labels.without(label, reach[2 * to + Number(hasMet)]);
      if (fresh === FALSE) continue;
      reach[2 * to + Number(hasMet)] = labels.or(fresh, reach[2 * to + Number(hasMet)]);
      for (const edge of edges[to])
        pending.push({ to: edge.to, label: labels.and(fresh, edge.label), met: hasMet });
    }
    return reach;
  }

  return edges.every(
    (out, from) =>
      out.every(({ to, label }) => labels.implies(label, twice(from, to))) &&
      repeatedly(from).every((letters, i) =>
        labels.implies(letters, once(from, i >> 1, i % 2 === 1 && !accepting[from])),
      ),
  );
}
