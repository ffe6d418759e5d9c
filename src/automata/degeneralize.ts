// From a generalized Büchi automaton to one with accepting states. A level counts the acceptance
// sets met so far, in turn. Each component counts only the sets that matter in it (Babiak et al.,
// "Compositional approach to suspension and other improvements to LTL translation", SPIN 2013).

import { FALSE } from "../logic/labels.js";
import type { Automaton } from "./automaton.js";
import { buildAutomaton, type EdgeTo } from "./build.js";
import { analyseComponents } from "./components.js";

interface Levelled {
  readonly state: number;
  readonly level: number;
}

/** A component may be entered at any level; `entersAccepting` chooses the last over the first. */
export function degeneralize(automaton: Automaton, entersAccepting: boolean = false): Automaton {
  const { labels, edges } = automaton;
  const { of: componentOf } = analyseComponents(automaton);

  const entryLevel = (state: number): number =>
    entersAccepting && componentOf[state].isAccepting ? componentOf[state].openSets.length : 0;

  function edgesOf({ state, level }: Levelled): EdgeTo<Levelled>[] {
    const component = componentOf[state];
    const awaited = component.isAccepting ? component.openSets : [];
    const isAccepting = component.isAccepting && level === awaited.length;
    const result: EdgeTo<Levelled>[] = [];
    for (const { to, label, marks } of edges[state]) {
      const add = (next: number, letters: number): void => {
        result.push({
          to: { state: to, level: next },
          label: letters,
          marks: [isAccepting ? letters : FALSE],
        });
      };
      let [next, letters] = [
        componentOf[to] !== component ? entryLevel(to) : isAccepting ? 0 : level,
        label,
      ];
      for (; componentOf[to] === component && next < awaited.length; next++) {
        add(next, labels.without(letters, marks[awaited[next]]));
        letters = labels.and(letters, marks[awaited[next]]);
      }
      add(next, letters);
    }
    return result;
  }

  return buildAutomaton(
    { labels, sets: 1 },
    { state: 0, level: entryLevel(0) },
    edgesOf,
    ({ state, level }) => `${state} ${level}`,
  );
}
