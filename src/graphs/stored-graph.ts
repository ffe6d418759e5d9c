import { IntStack } from "../memory/int-stack.js";
import { PAUSE_MASK, type Pausing } from "../util/pausing.js";

/** A whole graph in two arrays. The edges of node `n` are those from `starts[n]` up to `starts[n + 1]`. */
export interface StoredGraph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly targets: Int32Array;
}

/** For each node, 1 if it is in the set. */
export type NodeSet = Uint8Array;

export function storedGraphOf(
  size: number,
  successorsOf: (node: number) => Iterable<number>,
): StoredGraph {
  const starts = new Int32Array(size + 1);
  const targets = new IntStack();
  for (let node = 0; node < size; node++) {
    for (const next of successorsOf(node)) targets.push(next);
    starts[node + 1] = targets.length;
  }
  return { size, starts, targets: targets.content };
}

export function* inDegreesOf({ size, targets }: StoredGraph): Pausing<Int32Array> {
  const degrees = new Int32Array(size);
  for (let edge = 0; edge < targets.length; edge++) {
    degrees[targets[edge]]++;
    if ((edge & PAUSE_MASK) === 0) yield;
  }
  return degrees;
}

/** The graph with every edge turned round. */
export function* reverseOf(graph: StoredGraph): Pausing<StoredGraph> {
  const { size, starts, targets } = graph;
  const degrees = yield* inDegreesOf(graph);
  // Each list is filled from its end, which leaves its start behind.
  const ends = new Int32Array(size + 1);
  for (let node = 0, sum = 0; node <= size; node++) ends[node] = sum += degrees[node] ?? 0;
  const sources = new Int32Array(targets.length);
  for (let node = 0; node < size; node++) {
    for (let edge = starts[node]; edge < starts[node + 1]; edge++)
      sources[--ends[targets[edge]]] = node;
    if ((node & PAUSE_MASK) === 0) yield;
  }
  return { size, starts: ends, targets: sources };
}

/** A way through a stored graph. `edges[i]` leaves `nodes[i]`. */
export interface EdgePath {
  readonly nodes: number[];
  readonly edges: number[];
}

/** A shortest way of at least `least` steps to an end, on which all nodes before the last are allowed. */
export function shortestPath(
  { size, starts, targets }: StoredGraph,
  from: number,
  isEnd: (node: number) => boolean,
  {
    isAllowed = () => true,
    least = 0,
  }: { isAllowed?: (node: number) => boolean; least?: 0 | 1 } = {},
): EdgePath | undefined {
  if (least === 0 && isEnd(from)) return { nodes: [from], edges: [] };
  /** The node before each, plus one. */
  const parents = new Int32Array(size);
  const queue = new IntStack();
  queue.push(from);
  for (let at = 0; at < queue.length; at++) {
    const node = queue.items[at];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const next = targets[edge];
      if (isEnd(next)) {
        const nodes = [next, node];
        for (let back = node; back !== from;) nodes.push((back = parents[back] - 1));
        nodes.reverse();
        return {
          nodes,
          edges: nodes.slice(1).map((to, i) => targets.indexOf(to, starts[nodes[i]])),
        };
      }
      if (parents[next] !== 0 || next === from || !isAllowed(next)) continue;
      parents[next] = node + 1;
      queue.push(next);
    }
  }
  return undefined;
}
