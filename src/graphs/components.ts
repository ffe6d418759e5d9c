// Strongly connected components by the path-based algorithm (Gabow, 2000), without recursion.

import { IntStack } from "../memory/int-stack.js";
import { PAUSE_MASK, withoutPauses, type Pausing } from "../util/pausing.js";
import { storedGraphOf, type NodeSet, type StoredGraph } from "./stored-graph.js";

export const NO_COMPONENT = -1;

export interface Components {
  /** The number of each node's component. An edge never leads to a higher number. */
  readonly of: Int32Array;
  readonly count: number;
  /** For each component, 1 if it has an edge of its own. */
  readonly isCyclic: Uint8Array;
}

// While the search runs, the mark of a node on `open` is its position there, plus one. That of a
// finished node is `FIRST_CLOSED` minus its component.
const NEW = 0;
const OUTSIDE = -1;
const FIRST_CLOSED = -2;

/** With `inside`, of the graph that those nodes span; the others get `NO_COMPONENT`. */
export function* componentsOf(
  { size, starts, targets }: StoredGraph,
  inside?: NodeSet,
): Pausing<Components> {
  const marks = new Int32Array(size);
  for (let node = 0; inside && node < size; node++) marks[node] = inside[node] ? NEW : OUTSIDE;
  const isCyclic = new Uint8Array(size);
  const open = new IntStack();
  /** The mark of the first node of each open component, doubled; plus one once it has a cycle. */
  const roots = new IntStack();
  /** Pairs of a node and the next of its edges to follow. */
  const path = new IntStack();
  let count = 0;

  function enter(node: number): void {
    open.push(node);
    roots.push((marks[node] = open.length) << 1);
    path.push(node);
    path.push(starts[node]);
  }

  function step(): void {
    const node = path.items[path.length - 2];
    for (let edge = path.top; edge < starts[node + 1]; edge++) {
      const mark = marks[targets[edge]];
      if (mark === NEW) {
        path.items[path.length - 1] = edge + 1;
        return enter(targets[edge]);
      }
      if (mark < 0) continue;
      while (roots.top >>> 1 > mark) roots.pop();
      roots.items[roots.length - 1] |= 1;
    }
    path.length -= 2;
    const start = marks[node];
    if (roots.top >>> 1 !== start) return;
    isCyclic[count] = roots.pop() & 1;
    while (open.length >= start) marks[open.pop()] = FIRST_CLOSED - count;
    count++;
  }

  for (let root = 0, steps = 0; root < size; root++) {
    if (marks[root] === NEW) enter(root);
    while (path.length > 0) {
      step();
      if ((++steps & PAUSE_MASK) === 0) yield;
    }
  }
  for (let node = 0; node < size; node++) marks[node] = FIRST_CLOSED - marks[node];
  return { of: marks, count, isCyclic };
}

/** For a small graph: the component of each node that node 0 reaches. */
export function reachableComponents(
  size: number,
  successorsOf: (node: number) => Iterable<number>,
): Int32Array {
  const lists = new Map([[0, successorsOf(0)]]);
  const reached = new Uint8Array(size);
  for (const [node, list] of lists) {
    reached[node] = 1;
    for (const next of list) if (!lists.has(next)) lists.set(next, successorsOf(next));
  }
  return withoutPauses(
    componentsOf(
      storedGraphOf(size, (node) => lists.get(node) ?? []),
      reached,
    ),
  ).of;
}
