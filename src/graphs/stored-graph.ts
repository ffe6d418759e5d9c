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

/** The goals, and the nodes of `through` from which a path within it leads to them. The graph is given reversed. */
export function* leadingTo(
  { size, starts, targets }: StoredGraph,
  goals: NodeSet,
  through?: NodeSet,
): Pausing<NodeSet> {
  const reached = goals.slice();
  const queue = new IntStack();
  for (let node = 0; node < size; node++) if (goals[node] === 1) queue.push(node);
  for (let at = 0; at < queue.length; at++) {
    const node = queue.items[at];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const source = targets[edge];
      if (reached[source] === 1 || through?.[source] === 0) continue;
      reached[source] = 1;
      queue.push(source);
    }
    if ((at & PAUSE_MASK) === 0) yield;
  }
  return reached;
}

/** A path through a stored graph. `edges[i]` leaves `nodes[i]`. */
export interface EdgePath {
  readonly nodes: number[];
  readonly edges: number[];
}

/** A shortest path from some source, of at least `least` steps to an end, on which all nodes before the last are allowed. */
export function shortestPath(
  { size, starts, targets }: StoredGraph,
  sources: readonly number[],
  isEnd: (node: number) => boolean,
  {
    isAllowed = () => true,
    least = 0,
  }: { isAllowed?: (node: number) => boolean; least?: 0 | 1 } = {},
): EdgePath | undefined {
  const here = least === 0 ? sources.find(isEnd) : undefined;
  if (here !== undefined) return { nodes: [here], edges: [] };
  /** The node before each, plus one; for a source, -1. */
  const parents = new Int32Array(size);
  const queue = new IntStack();
  for (const source of sources) {
    parents[source] = -1;
    queue.push(source);
  }
  for (let at = 0; at < queue.length; at++) {
    const node = queue.items[at];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const next = targets[edge];
      if (isEnd(next)) {
        const nodes = [next, node];
        for (let back = node; parents[back] > 0;) nodes.push((back = parents[back] - 1));
        nodes.reverse();
        return {
          nodes,
          edges: nodes.slice(1).map((to, i) => targets.indexOf(to, starts[nodes[i]])),
        };
      }
      if (parents[next] !== 0 || !isAllowed(next)) continue;
      parents[next] = node + 1;
      queue.push(next);
    }
  }
  return undefined;
}

/** The step by which a deadlock repeats. */
export const STUTTER = -1;

export interface RecordedGraph extends StoredGraph {
  /** For each edge the number of its step, if those were kept. */
  readonly steps: Int32Array;
}

export function* withEdgesThat(
  { size, starts, targets, steps }: RecordedGraph,
  isKept: (from: number, to: number, step: number) => boolean,
): Pausing<RecordedGraph> {
  const [newStarts, newTargets, newSteps] = [starts, targets, targets].map(
    ({ length }) => new Int32Array(length),
  );
  for (let node = 0, kept = 0; node < size; node++) {
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      if (!isKept(node, targets[edge], steps[edge])) continue;
      newTargets[kept] = targets[edge];
      newSteps[kept++] = steps[edge];
    }
    newStarts[node + 1] = kept;
    if ((node & PAUSE_MASK) === 0) yield;
  }
  return {
    size,
    starts: newStarts,
    targets: newTargets.subarray(0, newStarts[size]),
    steps: newSteps,
  };
}
