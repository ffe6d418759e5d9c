import { FALSE } from "../logic/labels.js";
import { isAccepting, mergeEdges, type Automaton } from "./automaton.js";
import { buildAutomaton } from "./build.js";
import { isEmpty, isWeak } from "./components.js";

/** Bounds the pairs of edges that are looked at, over all attempts. */
const MAX_WORK = 40_000;

/**
 * Merges two states of a Büchi automaton wherever that lets in no word of its complement. A merge
 * can only add words, so whatever else may be wrong, it cannot lose a counterexample.
 */
export function mergeStates(
  buchi: Automaton,
  complement: Automaton,
  tidy: (buchi: Automaton) => Automaton,
): Automaton {
  let work = 0;

  function areDisjoint(a: Automaton, b: Automaton): boolean {
    const { labels } = a;
    const size = b.edges.length;
    const product = buildAutomaton({ labels, sets: a.sets + b.sets }, 0, (pair) => {
      const [ours, theirs] = [a.edges[Math.floor(pair / size)], b.edges[pair % size]];
      work += ours.length * theirs.length + 1;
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
    return isEmpty(product);
  }

  function firstMerge(automaton: Automaton): Automaton | undefined {
    const mustStayWeak = isWeak(automaton);
    for (let p = 1; p < automaton.edges.length; p++) {
      for (let q = 0; q < p && work < MAX_WORK; q++) {
        const merged = merge(automaton, p, q);
        work += automaton.edges.length;
        if ((!mustStayWeak || isWeak(merged)) && areDisjoint(merged, complement)) return merged;
      }
    }
    return undefined;
  }

  for (let merged = firstMerge(buchi); merged; merged = firstMerge(buchi)) buchi = tidy(merged);
  return buchi;
}

function merge(automaton: Automaton, gone: number, kept: number): Automaton {
  const { labels, edges } = automaton;
  return buildAutomaton(automaton, 0, (state) => {
    const sources = state === kept ? [kept, gone] : [state];
    const accepts = sources.some((source) => isAccepting(automaton, source));
    const redirected = sources.flatMap((source) =>
      edges[source].map(({ to, label }) => ({
        to: to === gone ? kept : to,
        label,
        marks: [accepts ? label : FALSE],
      })),
    );
    return mergeEdges(labels, redirected);
  });
}
