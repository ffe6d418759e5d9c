// The search for a bad state, on the fly.

import type { RawRun } from "../../interfaces/engine.js";
import { badStateTests, type SafetyProperty } from "../../interfaces/question.js";
import { atOnce, type Pausing } from "../../util/pausing.js";
import { FALSE, not, type Bdd } from "../bdd/node-table.js";
import { attempt } from "../search/partial-search.js";
import { shortPath } from "../search/paths.js";
import type { Reachability } from "./exploration.js";
import { ProcessGraph } from "./graph.js";
import type { ProcessSpace } from "./state-space.js";
import { Steps } from "./steps.js";

const STEPS_FOR_A_NEARER_STATE = 2 ** 21;

/** A short run to a state that violates the property or has a fault. If there is none, the exploration is then complete. */
export function* runToBadState(
  exploration: Reachability,
  property: SafetyProperty,
  isShortest?: boolean,
): Pausing<RawRun | undefined> {
  const { space, found } = yield* exploration.until((each) => {
    const bad = badStatesOf(each, property);
    return atOnce(bad === FALSE ? undefined : bad);
  });
  if (found === undefined) return undefined;
  if (isShortest && !space.isComplete) return yield* shortestRun(space, property);
  // A fault is often a late consequence of a violation that saturation has passed by.
  if (!space.isComplete && space.faulty(found) !== FALSE) {
    const nearest = yield* attempt(
      space.bdd,
      STEPS_FOR_A_NEARER_STATE,
      shortestRun(space, property),
    );
    if (nearest) return nearest.result;
  }
  const graph = new ProcessGraph(new Steps(space));
  const nodes = yield* shortPath(graph, space.initial, found, {
    through: space.reached,
    isExact: isShortest,
  });
  return yield* graph.runOf({ nodes });
}

/** Saturation may have passed by a nearer bad state, so the levels up to the first one are added to the space. */
function* shortestRun(space: ProcessSpace, property: SafetyProperty): Pausing<RawRun> {
  const { bdd } = space;
  const mark = bdd.mark();
  for (let [near, steps] = [space.initial, new Steps(space)]; ; yield) {
    const graph = new ProcessGraph(steps);
    const bad = badStatesOf(space, property, near);
    if (bad !== FALSE)
      return yield* graph.runOf({
        nodes: yield* shortPath(graph, space.initial, bad, { through: near, isExact: true }),
      });
    near = bdd.or(near, graph.image(near));
    if (space.include(near)) steps = new Steps(space);
    bdd.release(mark, near);
  }
}

function badStatesOf(space: ProcessSpace, property: SafetyProperty, among?: Bdd): Bdd {
  const { bdd, system } = space;
  return bdd.scope(() => {
    const failing = badStateTests(system.model, property).map((test) => {
      const { holds, fault } = space.truthOf(test);
      return space.where(bdd.or(holds, fault), among);
    });
    const deadlocks = property.deadlock ? space.deadlocks(among) : FALSE;
    const endsProperly =
      deadlocks !== FALSE && property.properEnd ? space.truthOf(property.properEnd).holds : FALSE;
    return bdd.any([...failing, space.faulty(among), bdd.and(deadlocks, not(endsProperly))]);
  });
}
