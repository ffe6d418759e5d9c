import { FALSE } from "../logic/labels.js";
import type { Automaton } from "./automaton.js";
import { buildAutomaton } from "./build.js";

/** It has the acceptance sets of both. `onPairs` learns how many pairs of edges each state took. */
export function intersection(
  a: Automaton,
  b: Automaton,
  onPairs?: (count: number) => void,
): Automaton {
  const { labels } = a;
  const size = b.edges.length;
  return buildAutomaton({ labels, sets: a.sets + b.sets }, 0, (pair) => {
    const [ours, theirs] = [a.edges[Math.floor(pair / size)], b.edges[pair % size]];
    onPairs?.(ours.length * theirs.length);
    return ours.flatMap((one) =>
      theirs.map((other) => {
        const label = labels.and(one.label, other.label);
        const marks =
          label === FALSE
            ? []
            : [...one.marks, ...other.marks].map((mark) => labels.and(mark, label));
        return { to: one.to * size + other.to, label, marks };
      }),
    );
  });
}
