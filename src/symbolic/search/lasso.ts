// A short fair lasso (after Clarke, Grumberg, McMillan and Zhao, DAC 1995). From some state of the
// hull, go to the nearest step that fairness still asks for, and in the end back. Where there is no
// way on, the state lay on no fair cycle; then begin again further down.

import type { Path } from "../../graphs/path.js";
import type { Pausing } from "../../util/pausing.js";
import { TRUE, type Bdd } from "../bdd/node-table.js";
import type { SingleStep, SymbolicGraph } from "../steps/graph.js";
import type { Fairness, Hull } from "./fair-hull.js";
import { layersTo, pathThrough, shortestPath } from "./paths.js";

/** A step that is yet to be chosen. */
export const ANY_STEP = -1;

/** Each of the starts leads to the hull within the set. The steps of the path are cubes of inputs. */
export function* fairLasso(
  graph: SymbolicGraph,
  starts: Bdd,
  within: Bdd,
  hull: Hull,
  fairness: Fairness,
): Pausing<Path<Bdd>> {
  const { bdd } = graph;
  const entry = yield* shortestPath(graph, starts, hull.states, { through: within });
  const cycle = yield* fairCycle(graph, entry[entry.length - 1], hull, fairness);
  const stem = yield* shortestPath(graph, starts, bdd.any(cycle.map(({ from }) => from)), {
    through: within,
  });
  const junction = stem.pop();
  const first = cycle.findIndex(({ from }) => from === junction);
  const loop = [...cycle.slice(first), ...cycle.slice(0, first)];
  return {
    nodes: [...stem, ...loop.map(({ from }) => from)],
    steps: [...stem.map(() => ANY_STEP), ...loop.map(({ inputs }) => inputs)],
    loop: stem.length,
  };
}

function* fairCycle(
  graph: SymbolicGraph,
  entry: Bdd,
  { states, allowed }: Hull,
  { justice, compassion }: Fairness,
): Pausing<SingleStep[]> {
  const { bdd } = graph;
  const way = { through: states, allowed };
  const conditions = [...new Set([...justice, ...compassion.flat()])];
  const sources = new Map<Bdd, Bdd>();
  const sourcesOf = (condition: Bdd): Bdd => {
    if (!sources.has(condition))
      sources.set(condition, bdd.and(states, graph.preimage(states, bdd.and(allowed, condition))));
    return sources.get(condition) as Bdd;
  };

  for (let [start, descent] = [entry, 1]; ; descent *= 2) {
    const steps: SingleStep[] = [];
    const met = new Set<Bdd>();
    let here = start;
    const take = (to: Bdd, condition: Bdd): void => {
      const step = {
        from: here,
        to,
        inputs: graph.inputsBetween(here, to, bdd.and(allowed, condition), steps.at(-1)?.inputs),
      };
      const cube = graph.cubeOf(step);
      for (const each of conditions) if (bdd.intersects(cube, each)) met.add(each);
      steps.push(step);
      here = to;
    };

    for (;;) {
      const owed = compassion.flatMap(([premise, conclusion]) =>
        met.has(premise) ? conclusion : [],
      );
      const pending = [...justice, ...owed].filter((each) => !met.has(each));
      if (pending.length === 0 && here === start && steps.length > 0) return steps;
      const goals =
        pending.length > 0
          ? bdd.any(pending.map(sourcesOf))
          : bdd.and(states, graph.preimage(start, allowed));
      const layers = yield* layersTo(graph, here, goals, way);
      if (!bdd.intersects(layers[layers.length - 1], goals)) {
        const below = layers
          .slice(0, descent + 1)
          .findLast((layer) => bdd.intersects(layer, states));
        start = graph.pick(bdd.and(below as Bdd, states), here);
        break;
      }
      for (const state of (yield* pathThrough(graph, layers, goals, { ...way, like: start })).slice(
        1,
      ))
        take(state, TRUE);
      const condition = pending.find(
        (each) => !met.has(each) && bdd.intersects(here, sourcesOf(each)),
      );
      if (pending.length === 0) take(start, TRUE);
      else if (condition !== undefined)
        take(
          graph.pick(bdd.and(states, graph.image(here, bdd.and(allowed, condition))), start),
          condition,
        );
    }
  }
}
