import { positionAfter, type Lasso } from "../logic/lasso.js";
import type { Automaton, Edge } from "./automaton.js";
import { componentsOf } from "./components.js";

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

  const components = componentsOf(lasso.length * size, (node) =>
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
