import { PAUSE_MASK, type Pausing } from "../util/pausing.js";
import { componentsOf } from "./components.js";
import { inDegreesOf, type StoredGraph } from "./stored-graph.js";

export interface GraphShape {
  readonly maxInDegree: number;
  readonly maxOutDegree: number;
  readonly meanDegree: number;
  /** Strongly connected components, single states included. */
  readonly sccs: number;
  readonly largestScc: number;
  /** Those with a cycle. */
  readonly cyclicSccs: number;
  /** Those without a way out. */
  readonly terminalSccs: number;
}

export function* shapeOf(graph: StoredGraph): Pausing<GraphShape> {
  const { size, starts, targets } = graph;
  const inDegrees = yield* inDegreesOf(graph);
  const { of, count, isCyclic } = yield* componentsOf(graph);
  const sizes = new Int32Array(count);
  const hasWayOut = new Uint8Array(count);
  let [maxInDegree, maxOutDegree] = [0, 0];
  for (let node = 0; node < size; node++) {
    const component = of[node];
    sizes[component]++;
    maxInDegree = Math.max(maxInDegree, inDegrees[node]);
    maxOutDegree = Math.max(maxOutDegree, starts[node + 1] - starts[node]);
    for (let edge = starts[node]; edge < starts[node + 1] && !hasWayOut[component]; edge++)
      if (of[targets[edge]] !== component) hasWayOut[component] = 1;
    if ((node & PAUSE_MASK) === 0) yield;
  }
  const sum = (flags: Uint8Array): number => flags.reduce((total, flag) => total + flag, 0);
  return {
    maxInDegree,
    maxOutDegree,
    meanDegree: targets.length / size,
    sccs: count,
    largestScc: sizes.reduce((a, b) => Math.max(a, b)),
    cyclicSccs: sum(isCyclic.subarray(0, count)),
    terminalSccs: count - sum(hasWayOut),
  };
}
