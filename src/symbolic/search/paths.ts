import type { Pausing } from "../../util/pausing.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import type { SymbolicGraph } from "../steps/graph.js";

/** The states that a path may pass between its ends, and the steps that it may take. */
export interface Way {
  readonly through?: Bdd;
  readonly allowed?: Bdd;
  /** The goal is as like this state as it can be. */
  readonly like?: Bdd;
}

/** Breadth first, until a layer meets the goals or there are no more. */
export function* layersTo(
  graph: SymbolicGraph,
  starts: Bdd,
  goals: Bdd,
  { through = TRUE, allowed = TRUE }: Way,
): Pausing<Bdd[]> {
  const { bdd } = graph;
  const layers = [starts];
  for (
    let [layer, seen, mark] = [starts, starts, bdd.mark()];
    !bdd.intersects(layer, goals);
    mark++
  ) {
    const image = graph.image(layers.length > 1 ? bdd.and(layer, through) : layer, allowed);
    layer = bdd.and(image, not(seen));
    if (layer === FALSE) break;
    seen = bdd.or(seen, layer);
    layers.push(layer);
    bdd.release(mark, layer, seen);
    yield;
  }
  return layers;
}

/** One state of each layer, the last of them a goal. */
export function* pathThrough(
  graph: SymbolicGraph,
  layers: readonly Bdd[],
  goals: Bdd,
  { through = TRUE, allowed = TRUE, like }: Way,
): Pausing<Bdd[]> {
  const { bdd } = graph;
  const path = [bdd.scope(() => graph.pick(bdd.and(layers[layers.length - 1], goals), like))];
  for (let i = layers.length - 2; i >= 0; i--) {
    const later = path[path.length - 1];
    const candidates = (): Bdd =>
      bdd.all([graph.preimage(later, allowed), layers[i], i > 0 ? through : TRUE]);
    path.push(bdd.scope(() => graph.pick(candidates(), later)));
    yield;
  }
  return path.reverse();
}

/** One exists. */
export function* shortestPath(
  graph: SymbolicGraph,
  starts: Bdd,
  goals: Bdd,
  way: Way = {},
): Pausing<Bdd[]> {
  const { bdd } = graph;
  const mark = bdd.mark();
  const path = yield* pathThrough(graph, yield* layersTo(graph, starts, goals, way), goals, way);
  bdd.release(mark);
  for (const state of path) bdd.release(bdd.mark(), state);
  return path;
}
