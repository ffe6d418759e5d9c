import { FALSE } from "../logic/labels.js";
import type { Automaton } from "./automaton.js";

/**
 * The strongly connected component of each node that node 0 reaches, and -1 for the others. An edge
 * never leads to a higher number. This is the path-based algorithm (Gabow, 2000), without recursion.
 */
export function componentsOf(
  count: number,
  successorsOf: (node: number) => readonly number[],
): Int32Array {
  const component = new Int32Array(count).fill(-1);
  const stackPosition = new Int32Array(count).fill(-1);
  const open: number[] = [];
  const roots: number[] = [];
  const work = [0];
  let found = 0;
  for (let node = work.pop(); node !== undefined; node = work.pop()) {
    if (node < 0) {
      if (roots.at(-1) !== stackPosition[~node]) continue;
      for (const member of open.splice(roots.pop() as number)) component[member] = found;
      found++;
    } else if (stackPosition[node] < 0) {
      roots.push((stackPosition[node] = open.push(node) - 1));
      work.push(~node);
      for (const next of successorsOf(node)) work.push(next);
    } else if (component[node] < 0) {
      while (roots[roots.length - 1] > stackPosition[node]) roots.pop();
    }
  }
  return component;
}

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
  const numbers = componentsOf(edges.length, (state) => edges[state].map(({ to }) => to));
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

/** Whether in each component all cycles are accepting, or none is. */
export function isWeak(automaton: Automaton): boolean {
  return analyseComponents(automaton).all.every(
    ({ isAccepting, openSets }) => !isAccepting || openSets.length === 0,
  );
}
