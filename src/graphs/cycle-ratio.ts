// The cycle with the least ratio of cost to time, by policy iteration (Howard, 1960; see Dasdan,
// "Experimental analysis of the fastest optimum cycle ratio and mean algorithms", 2004). Here all
// nodes work against one ratio, the best so far, and a node may choose to stop. Against that ratio
// a better cycle is a negative one, and when no choice can be improved there is none. Every cycle
// must take time. All arithmetic is on integers.

import { IntStack } from "../memory/int-stack.js";
import { PAUSE_MASK, type Pausing } from "../util/pausing.js";
import type { EdgePath, RecordedGraph } from "./stored-graph.js";

/** Whole numbers, by the id of a step. */
export interface Weights {
  readonly costs: readonly bigint[];
  readonly times: readonly bigint[];
}

/** The last edge leads back to the first node. */
export interface Cycle extends EdgePath {
  readonly cost: bigint;
  readonly time: bigint;
}

/** Numbers while they are exact, and bigints beyond; `+` and `<` are the same for both. */
type Integers = Record<number, number>;

const STOP = -1;

/** Every node of the graph that has an edge lies on a cycle. */
export function* leastRatioCycle(
  graph: RecordedGraph,
  weights: Weights,
): Pausing<Cycle | undefined> {
  const { size, starts } = graph;
  /** The edge that each node has chosen. */
  const policy = new Int32Array(size).map((_, node) =>
    starts[node] < starts[node + 1] ? starts[node] : STOP,
  );
  const order = new Int32Array(size);
  const smallDistances = new Float64Array(size);
  let best: Cycle | undefined;

  for (;;) {
    for (const start of yield* cutCycles(graph, policy, order)) {
      const cycle = cycleFrom(start, graph, policy, weights);
      if (!best || cycle.cost * best.time < best.cost * cycle.time) best = cycle;
      policy[start] = STOP;
    }
    if (!best) return undefined;
    const { cost, time } = best;
    const exact = weights.costs.map((each, step) => each * time - cost * weights.times[step]);
    const bound = BigInt(Math.floor(Number.MAX_SAFE_INTEGER / (2 * size + 1)));
    const [lengths, distances] = exact.every((each) => -bound <= each && each <= bound)
      ? [Float64Array.from(exact, Number), smallDistances.fill(0)]
      : ([exact, new Array<bigint>(size).fill(0n)] as unknown as [Integers, Integers]);
    if (!(yield* improve(graph, policy, order, lengths, distances))) return best;
  }
}

/** Gives a node of each cycle of the policy. Orders the nodes so that, but for those, each comes after its choice. */
function* cutCycles(
  { size, targets }: RecordedGraph,
  policy: Int32Array,
  order: Int32Array,
): Pausing<number[]> {
  const [NEW, ON_PATH, DONE] = [0, 1, 2];
  const marks = new Uint8Array(size);
  const path = new IntStack();
  const cuts: number[] = [];
  for (let first = size - 1, done = 0; first >= 0; first--) {
    for (let node = first; marks[node] === NEW;) {
      marks[node] = ON_PATH;
      path.push(node);
      if (policy[node] === STOP) break;
      node = targets[policy[node]];
      if (marks[node] === ON_PATH) cuts.push(path.top);
    }
    while (path.length > 0) marks[(order[done++] = path.pop())] = DONE;
    if ((first & PAUSE_MASK) === 0) yield;
  }
  return cuts;
}

function cycleFrom(
  start: number,
  { targets, steps }: RecordedGraph,
  policy: Int32Array,
  { costs, times }: Weights,
): Cycle {
  const cycle = { nodes: new Array<number>(), edges: new Array<number>(), cost: 0n, time: 0n };
  for (let node = start; cycle.nodes.length === 0 || node !== start; node = targets[policy[node]]) {
    cycle.nodes.push(node);
    cycle.edges.push(policy[node]);
    cycle.cost += costs[steps[policy[node]]];
    cycle.time += times[steps[policy[node]]];
  }
  return cycle;
}

/** Works out where each choice leads, and then lets each node choose again. Says whether any did better. */
function* improve(
  { size, starts, targets, steps }: RecordedGraph,
  policy: Int32Array,
  order: Int32Array,
  lengths: Integers,
  distances: Integers,
): Pausing<boolean> {
  for (let i = 0; i < size; i++) {
    const node = order[i];
    const edge = policy[node];
    if (edge === STOP) continue;
    const distance = lengths[steps[edge]] + distances[targets[edge]];
    if (distance > 0) policy[node] = STOP;
    else distances[node] = distance;
  }
  let hasImproved = false;
  // Most edges lead to a higher number, so that one pass carries a gain far.
  for (let node = size - 1; node >= 0; node--) {
    let least = distances[node];
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const distance = lengths[steps[edge]] + distances[targets[edge]];
      if (distance >= least) continue;
      least = distance;
      policy[node] = edge;
      hasImproved = true;
    }
    distances[node] = least;
    if ((node & PAUSE_MASK) === 0) yield;
  }
  return hasImproved;
}
