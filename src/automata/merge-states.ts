import { FALSE } from "../logic/labels.js";
import { isAccepting, mergeEdges, type Automaton } from "./automaton.js";
import { buildAutomaton } from "./build.js";
import { isEmpty, isWeak } from "./components.js";
import { simulatesFairly } from "./fair-simulation.js";
import { intersection } from "./intersection.js";

/** Bounds the pairs of edges that are looked at, over all attempts. */
const MAX_WORK = 150_000;
/** The game makes no automaton of them. */
const COST_OF_A_PAIR_IN_A_GAME = 1 / 8;

/**
 * Merges two states of a Büchi automaton, or lets one stand in for the other, wherever that lets in
 * no word of its complement. A merge can only add words. A stand-in could lose some, so the result
 * must also simulate the automaton fairly.
 */
export function mergeStates(
  buchi: Automaton,
  complement: Automaton,
  tidy: (buchi: Automaton) => Automaton,
): Automaton {
  let work = 0;

  function firstSmaller(automaton: Automaton): Automaton | undefined {
    const mustStayWeak = isWeak(automaton);
    const states = [...automaton.edges.keys()];
    function addsNoWord(smaller: Automaton): boolean {
      work += states.length;
      return (
        (!mustStayWeak || isWeak(smaller)) &&
        isEmpty(intersection(smaller, complement, (pairs) => (work += pairs + 1)))
      );
    }
    for (const gone of states) {
      for (let kept = 0; kept < gone && work < MAX_WORK; kept++) {
        const smaller = merge(automaton, gone, kept);
        if (addsNoWord(smaller)) return smaller;
      }
    }
    for (const gone of states.toReversed()) {
      for (let kept = 0; kept < states.length && work < MAX_WORK; kept++) {
        const smaller = kept !== gone && replace(automaton, gone, kept);
        if (
          smaller &&
          addsNoWord(smaller) &&
          simulatesFairly(smaller, automaton, (pairs) => (work += pairs * COST_OF_A_PAIR_IN_A_GAME))
        )
          return smaller;
      }
    }
    return undefined;
  }

  for (let smaller = firstSmaller(buchi); smaller; smaller = firstSmaller(buchi))
    buchi = tidy(smaller);
  return buchi;
}

function replace(automaton: Automaton, gone: number, kept: number): Automaton {
  const standIn = (state: number): number => (state === gone ? kept : state);
  return buildAutomaton(automaton, standIn(0), (state) =>
    automaton.edges[state].map((edge) => ({ ...edge, to: standIn(edge.to) })),
  );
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
