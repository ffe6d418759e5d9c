import { reachableComponents } from "../graphs/components.js";
import { positionAfter, type Lasso } from "../logic/lasso.js";
import type { Automaton, Edge } from "./automaton.js";

/** Whether an automaton accepts an ultimately periodic word, from the components of their product. */
export function acceptsLasso(
  { labels, sets, edges }: Automaton,
  lasso: Lasso,
  isTrueAt: (atom: number, position: number) => boolean,
): boolean {
  const size = edges.length;
  const holdsAt = (node: number, label: number): boolean =>
    labels.holds(label, (atom) => isTrueAt(atom, Math.floor(node / size)));
  const taken = (node: number): Edge[] =>
    edges[node % size].filter(({ label }) => holdsAt(node, label));
  const targetOf = (node: number, { to }: Edge): number =>
    positionAfter(lasso, Math.floor(node / size)) * size + to;

  const components = reachableComponents(lasso.length * size, (node) =>
    taken(node).map((edge) => targetOf(node, edge)),
  );
  const setsMet = new Map<number, Set<number>>();
  components.forEach((component, node) => {
    for (const edge of component < 0 ? [] : taken(node)) {
      if (components[targetOf(node, edge)] !== component) continue;
      const met = setsMet.get(component) ?? new Set();
      edge.marks.forEach((mark, set) => holdsAt(node, mark) && met.add(set));
      setsMet.set(component, met);
    }
  });
  return [...setsMet.values()].some((met) => met.size === sets);
}

/**
 * How many of the first letters of a word it takes to leave a trimmed automaton with no run, so that
 * it accepts no continuation; nothing if it survives all `length` of them.
 */
export function fatalPrefixLength(
  automaton: Automaton,
  length: number,
  isTrueAt: (atom: number, position: number) => boolean,
): number | undefined {
  let read = 0;
  for (const states of statesAlong(automaton, length, isTrueAt)) {
    read++;
    if (states.length === 0) return read;
  }
  return undefined;
}

/** The states in which an automaton can be after each letter of a word. */
export function* statesAlong(
  { labels, edges }: Automaton,
  length: number,
  isTrueAt: (atom: number, position: number) => boolean,
): Iterable<number[]> {
  let states = [0];
  for (let position = 0; position < length; position++) {
    const taken = states
      .flatMap((state) => edges[state])
      .filter(({ label }) => labels.holds(label, (atom) => isTrueAt(atom, position)));
    yield (states = [...new Set(taken.map(({ to }) => to))]);
  }
}
