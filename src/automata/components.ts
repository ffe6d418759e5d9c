import { reachableComponents } from "../graphs/components.js";
import { FALSE } from "../logic/labels.js";
import type { Automaton } from "./automaton.js";

export interface Component {
  readonly states: number[];
  /** Whether it has an edge of its own, and so a cycle. */
  hasCycle: boolean;
  /** Whether some cycle in it is accepting. */
  isAccepting: boolean;
  /** The acceptance sets that some edge in it is not in. With none, every cycle is accepting. */
  readonly openSets: number[];
}

/** The components, those without a way out first, and the one that each reachable state is in. */
export function analyseComponents({ edges, sets }: Automaton): {
  all: Component[];
  of: Component[];
} {
  const numbers = reachableComponents(edges.length, (state) => edges[state].map(({ to }) => to));
  const all: Component[] = [];
  const of: Component[] = [];
  numbers.forEach((number, state) => {
    if (number < 0) return;
    of[state] = all[number] ??= { states: [], hasCycle: false, isAccepting: false, openSets: [] };
    of[state].states.push(state);
  });
  for (const component of all) {
    const inner = component.states.flatMap((state) =>
      edges[state].filter(({ to }) => of[to] === component),
    );
    component.isAccepting = component.hasCycle = inner.length > 0;
    for (let set = 0; set < sets; set++) {
      if (inner.every(({ marks }) => marks[set] === FALSE)) component.isAccepting = false;
      if (inner.some(({ label, marks }) => marks[set] !== label)) component.openSets.push(set);
    }
  }
  return { all, of };
}

/** Whether all its cycles are accepting, or none is. */
export function isWeakComponent({ isAccepting, openSets }: Component): boolean {
  return !isAccepting || openSets.length === 0;
}

export function isWeak(automaton: Automaton): boolean {
  return analyseComponents(automaton).all.every(isWeakComponent);
}

export function isEmpty(automaton: Automaton): boolean {
  return !analyseComponents(automaton).all.some((component) => component.isAccepting);
}
