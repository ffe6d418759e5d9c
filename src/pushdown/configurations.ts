// The automaton of the reachable configurations, as post* would give it. From a control location it
// reads the top symbol, and is then at that head; from there it reads what the callers have left below.

import type { ConfigurationAutomaton } from "../interfaces/engine.js";
import { NO_SYMBOL, showHead, type PushdownSystem } from "../model/pushdown.js";
import { groupedBy } from "../util/arrays.js";
import type { Head } from "./summaries.js";

export function automatonOf(
  system: PushdownSystem,
  heads: readonly Head[],
): ConfigurationAutomaton {
  const byControl = [...groupedBy(heads.slice(1), ({ control }) => control)];
  const wordOf = (symbols: readonly number[]): string =>
    symbols.flatMap((symbol) => (symbol === NO_SYMBOL ? [] : [system.symbols[symbol]])).join(" ");
  const stateOf = ({ id }: Head): number => byControl.length + id;
  const starts = byControl.map(([control, own]) => ({
    name: system.controls[control],
    edges: own.map((head) => ({ word: wordOf([head.top]), to: stateOf(head) })),
  }));
  const below = heads.map(({ id, control, top, callers }) => {
    const edges = callers.map(({ head, choice, popped }) => ({
      word: wordOf(choice.pushed.slice(popped + 1)),
      to: stateOf(head),
    }));
    return {
      name: id === 0 ? "bottom" : `below ${showHead(system, control, top)}`,
      edges: [...new Map(edges.map((edge) => [`${edge.to} ${edge.word}`, edge])).values()],
    };
  });
  return { initialStates: starts.length, finalState: starts.length, states: [...starts, ...below] };
}
