import { FALSE, TooLarge, type Label, type Labels } from "../logic/labels.js";
import { mergeEdges, type Automaton } from "./automaton.js";

export const MAX_STATES = 10_000;
export const MAX_EDGES = 200_000;

export interface EdgeTo<State> {
  readonly to: State;
  readonly label: Label;
  readonly marks: readonly Label[];
}

/** Builds the reachable part of an automaton whose states are any values, told apart by `keyOf`. */
export function explore<State>(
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
    if (number >= MAX_STATES)
      throw new TooLarge(`its automaton has more than ${MAX_STATES} states`);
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
    checkEdgeCount((edgeCount += live.length));
  }
  return { labels, sets, edges };
}

export function checkEdgeCount(count: number): void {
  if (count > MAX_EDGES) throw new TooLarge(`its automaton has more than ${MAX_EDGES} edges`);
}
