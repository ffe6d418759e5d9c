import { FALSE, TooLarge, type Label, type Labels } from "../logic/labels.js";
import { mergeEdges, type Automaton } from "./automaton.js";

export interface EdgeTo<State> {
  readonly to: State;
  readonly label: Label;
  readonly marks: readonly Label[];
}

/** Builds the reachable part of an automaton whose states are any values, told apart by `keyOf`. */
export function buildAutomaton<State>(
  { labels, sets }: { readonly labels: Labels; readonly sets: number },
  initial: State,
  edgesOf: (state: State) => readonly EdgeTo<State>[],
  keyOf: (state: State) => unknown = (state) => state,
): Automaton {
  const states: State[] = [];
  const numbers = new Map<unknown, number>();
  function numberOf(state: State): number {
    const key = keyOf(state);
    const number = numbers.get(key) ?? states.push(state) - 1;
    if (number >= labels.limits.states)
      throw new TooLarge(`its automaton has more than ${labels.limits.states} states`);
    numbers.set(key, number);
    return number;
  }

  const edges = [];
  let edgeCount = 0;
  numberOf(initial);
  for (const state of states) {
    const live = edgesOf(state).filter(({ label }) => label !== FALSE);
    edges.push(
      mergeEdges(
        labels,
        live.map((edge) => ({ ...edge, to: numberOf(edge.to) })),
      ),
    );
    checkEdgeCount(labels, (edgeCount += live.length));
  }
  return { labels, sets, edges };
}

export function checkEdgeCount({ limits }: Labels, count: number): void {
  if (count > limits.edges) throw new TooLarge(`its automaton has more than ${limits.edges} edges`);
}
