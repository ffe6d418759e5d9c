// The accepting lasso with the least prefix plus loop. Its loop begins at the node of the cycle that
// breadth-first search meets first. So each node that could be such a start gets a search for its
// shortest cycle through later nodes, best first by a lower bound, until no bound is low enough.

import TinyQueue from "tinyqueue";
import { componentsOf } from "../../../graphs/components.js";
import type { Path } from "../../../graphs/path.js";
import type { StoredGraph } from "../../../graphs/stored-graph.js";
import { IntStack } from "../../../memory/int-stack.js";
import { Region } from "../../../memory/region.js";
import { PAUSE_MASK, type Pausing } from "../../../util/pausing.js";
import type { Neighbourhood } from "./neighbourhood.js";

/** The expanded nodes that the initial ones reach, renumbered in breadth-first order. */
export interface Layers extends StoredGraph {
  readonly part: Neighbourhood;
  readonly nodes: Int32Array;
  readonly distances: Int32Array;
  readonly parents: Int32Array;
}

export function* layersOf(part: Neighbourhood): Pausing<Layers> {
  const { initialNodes } = part.graph;
  const [nodes, distances, parents, starts] = [0, 0, 0, 0].map(
    () => new Int32Array(part.size + initialNodes.length + 1),
  );
  const targets = new IntStack();
  const numbers = new Region();
  let size = 0;
  for (const node of initialNodes) {
    nodes[size] = node;
    numbers.ensure(node + 1)[node] = ++size;
  }
  for (let from = 0; from < size; from++) {
    for (const node of part.successorsOf(nodes[from])) {
      if (!part.has(node)) continue;
      if (numbers.ensure(node + 1)[node] === 0) {
        nodes[size] = node;
        distances[size] = distances[from] + 1;
        parents[size] = from;
        numbers.words[node] = ++size;
      }
      targets.push(numbers.words[node] - 1);
    }
    starts[from + 1] = targets.length;
    if ((from & PAUSE_MASK) === 0) yield;
  }
  return {
    part,
    nodes: nodes.subarray(0, size),
    distances,
    parents,
    size,
    starts,
    targets: targets.content,
  };
}

/** In the graph's own node numbers. */
export function pathTo({ nodes, parents, distances }: Layers, number: number): number[] {
  const path = [nodes[number]];
  while (distances[number] > 0) path.push(nodes[(number = parents[number])]);
  return path.reverse();
}

/** A lasso of fewer than `bound` nodes: the shortest, unless `mostWork` edges do not suffice. */
export function* shortestLasso(
  layers: Layers,
  bound: number,
  mostWork: number,
): Pausing<Path<number> | undefined> {
  const { nodes, distances, size, starts: firstEdges, targets } = layers;
  const accepting = new Uint8Array(size).map((_, number) =>
    Number(layers.part.graph.isAccepting(nodes[number])),
  );
  const { of: components, count } = yield* componentsOf(layers);
  const isAcceptingComponent = new Uint8Array(count);
  for (let number = 0; number < size; number++)
    isAcceptingComponent[components[number]] |= accepting[number];

  const lowerBound = (start: number): number => distances[start] + 2 - accepting[start];
  const starts = new TinyQueue<number>([], (a, b) => lowerBound(a) - lowerBound(b) || a - b);
  const isStart = new Uint8Array(size);
  for (let from = 0; from < size; from++) {
    if ((from & PAUSE_MASK) === 0) yield;
    if (!isAcceptingComponent[components[from]]) continue;
    for (let edge = firstEdges[from]; edge < firstEdges[from + 1]; edge++) {
      const to = targets[edge];
      if (to > from || components[to] !== components[from] || isStart[to]) continue;
      isStart[to] = 1;
      starts.push(to);
    }
  }

  // A visit is twice a node's number, plus one once the cycle has met an accepting node.
  const [visitedFor, cameFrom, queue] = [0, 0, 0].map(() => new Int32Array(2 * nodes.length));
  let work = 0;
  function* shortestCycle(start: number, mostSteps: number): Pausing<number[] | undefined> {
    queue[0] = 2 * start + accepting[start];
    for (let next = 0, end = 1, levelEnd = 1, steps = 1; next < end; next++) {
      if (next === levelEnd) [steps, levelEnd] = [steps + 1, end];
      if (steps > mostSteps) break;
      const visit = queue[next];
      for (let edge = firstEdges[visit >> 1]; edge < firstEdges[(visit >> 1) + 1]; edge++) {
        const to = targets[edge];
        if ((++work & PAUSE_MASK) === 0) yield;
        if (to === start && visit & 1) {
          const cycle = [];
          for (let back = visit; back !== queue[0]; back = cameFrom[back])
            cycle.push(nodes[back >> 1]);
          return cycle.reverse();
        }
        const onward = 2 * to + ((visit & 1) | accepting[to]);
        if (to <= start || components[to] !== components[start] || visitedFor[onward] === start + 1)
          continue;
        visitedFor[onward] = start + 1;
        cameFrom[onward] = visit;
        queue[end++] = onward;
      }
    }
    return undefined;
  }

  let best: Path<number> | undefined;
  for (
    let start = starts.pop();
    start !== undefined && lowerBound(start) < bound && work < mostWork;
    start = starts.pop()
  ) {
    const cycle = yield* shortestCycle(start, bound - 1 - distances[start]);
    if (cycle) best = { nodes: pathTo(layers, start).concat(cycle), loop: distances[start] };
    bound = best?.nodes.length ?? bound;
    yield;
  }
  return best;
}
