import { FALSE } from "../logic/labels.js";
import type { Automaton, Edge } from "./automaton.js";
import { buildAutomaton } from "./build.js";
import { analyseComponents, type Component } from "./components.js";

/** Drops the states from which nothing is accepted, and the marks in components that accept nothing. */
export function trim(automaton: Automaton): Automaton {
  const { edges } = automaton;
  const { all, of } = analyseComponents(automaton);
  const useful = new Set<Component>();
  for (const component of all) {
    const leadsOn = component.states.some((state) =>
      edges[state].some(({ to }) => useful.has(of[to])),
    );
    if (component.isAccepting || leadsOn) useful.add(component);
  }
  const unmarked = (edge: Edge): Edge => ({ ...edge, marks: edge.marks.map(() => FALSE) });
  return buildAutomaton(automaton, 0, (state) =>
    edges[state]
      .filter(({ to }) => useful.has(of[to]))
      .map((edge) => (of[state].isAccepting ? edge : unmarked(edge))),
  );
}
