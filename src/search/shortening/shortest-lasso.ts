// The accepting lasso with the least prefix plus loop. Its loop begins at the node of the cycle that
// breadth-first search meets first. So each node that could be such a start gets a search for its
// shortest cycle through later nodes, best first by a lower bound, until no bound is low enough.

import TinyQueue from "tinyqueue";
import { IntStack } from "../../store/int-stack.js";
import { Region } from "../../store/region.js";
import { reachableComponents } from "../stored/components.js";
import type { Path } from "../graphs.js";
import type { Neighbourhood } from "./neighbourhood.js";
import type { Pausing } from "../pausing.js";

/** The expanded nodes that the initial one reaches, renumbered in breadth-first order. */
export class Layers {
  readonly nodes: Int32Array;
  readonly distances: Int32Array;
  private readonly parents: Int32Array;
  private readonly firstEdges: Int32Array;
  private readonly targets = new IntStack();

  constructor(readonly part: Neighbourhood) {
    const [nodes, distances, parents, firstEdges] = [0, 0, 0, 0].map(
      () => new Int32Array(part.size + 1),
    );
    const numbers = new Region();
    let count = 1;
    nodes[0] = part.graph.initial;
    numbers.ensure(nodes[0] + 1)[nodes[0]] = count;
    for (let from = 0; from < count; from++) {
      for (const node of part.successorsOf(nodes[from])) {
        if (!part.has(node)) continue;
        if (numbers.ensure(node + 1)[node] === 0) {
          nodes[count] = node;
          distances[count] = distances[from] + 1;
          parents[count] = from;
          numbers.words[node] = ++count;
        }
        this.targets.push(numbers.words[node] - 1);
      }
      firstEdges[from + 1] = this.targets.length;
    }
    [this.nodes, this.distances, this.parents, this.firstEdges] = [
      nodes.subarray(0, count),
      distances,
      parents,
      firstEdges,
    ];
  }

  successorsOf(number: number): Int32Array {
    return this.targets.items.subarray(this.firstEdges[number], this.firstEdges[number + 1]);
  }

  /** In the graph's own node numbers. */
  pathTo(number: number): number[] {
    const path = [this.nodes[number]];
    while (number !== 0) path.push(this.nodes[(number = this.parents[number])]);
    return path.reverse();
  }
}

/** A lasso of fewer than `bound` nodes: the shortest, unless `mostWork` edges do not suffice. */
export function* shortestLasso(
  layers: Layers,
  bound: number,
  mostWork: number,
): Pausing<Path<number> | undefined> {
  const { nodes, distances } = layers;
  const accepting = Uint8Array.from(nodes, (node) => Number(layers.part.graph.isAccepting(node)));
  const components = reachableComponents(nodes.length, (number) => layers.successorsOf(number));
  const acceptingComponents = new Set(components.filter((_, number) => accepting[number] === 1));

  const isStart = new Uint8Array(nodes.length);
  components.forEach((component, from) => {
    if (!acceptingComponents.has(component)) return;
    for (const to of layers.successorsOf(from))
      if (to <= from && components[to] === component) isStart[to] = 1;
  });
  const lowerBound = (start: number): number => distances[start] + 2 - accepting[start];
  const starts = new TinyQueue(
    [...isStart.keys()].filter((number) => isStart[number] === 1),
    (a, b) => lowerBound(a) - lowerBound(b) || a - b,
  );

  // A visit is twice a node's number, plus one once the cycle has met an accepting node.
  const [visitedFor, cameFrom, queue] = [0, 0, 0].map(() => new Int32Array(2 * nodes.length));
  let work = 0;
  function shortestCycle(start: number, mostSteps: number): number[] | undefined {
    queue[0] = 2 * start + accepting[start];
    for (let next = 0, end = 1, levelEnd = 1, steps = 1; next < end; next++) {
      if (next === levelEnd) [steps, levelEnd] = [steps + 1, end];
      if (steps > mostSteps) break;
      const visit = queue[next];
      for (const to of layers.successorsOf(visit >> 1)) {
        work++;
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
    const cycle = shortestCycle(start, bound - 1 - distances[start]);
    if (cycle) best = { nodes: layers.pathTo(start).concat(cycle), loop: distances[start] };
    bound = best?.nodes.length ?? bound;
    yield;
  }
  return best;
}
