import { hasConditions, type Assumptions } from "../../interfaces/question.js";
import { FaultAt } from "../../logic/ctl/state-sets.js";
import type { Expression } from "../../model/expression.js";
import type { Pausing } from "../../util/pausing.js";
import { FALSE, type Bdd } from "../bdd/node-table.js";
import { fairHull, leadingToHull } from "../search/fair-hull.js";
import { shortPath } from "../search/paths.js";
import type { Observable } from "../search/product.js";
import type { ReachedGraph } from "../search/state-sets.js";
import { fairnessOf } from "./fairness.js";
import { ProcessGraph } from "./graph.js";
import type { Steps } from "./steps.js";

/** All steps from the states are known. */
export function observableOf(
  steps: Steps,
  assumptions: Assumptions,
  reached: Bdd = steps.space.reached,
): Observable & { graph: ProcessGraph } {
  const { claimBits } = steps.space;
  return {
    graph: new ProcessGraph(steps),
    reached,
    fairness: fairnessOf(steps, assumptions),
    spareBits: (count) => claimBits.slice(claimBits.length - count),
    productWith: (observer) => new ProcessGraph(steps, observer),
  };
}

/** For CTL. The space is complete and has no fault. */
export function* fairGraphOf(
  steps: Steps,
  assumptions: Assumptions,
): Pausing<ReachedGraph & { graph: ProcessGraph }> {
  const { space } = steps;
  const { bdd, initial, reached } = space;
  const observable = observableOf(steps, assumptions);
  const { graph, fairness } = observable;
  // Any run can be made fair to the processes.
  const fair = !hasConditions(assumptions)
    ? reached
    : yield* leadingToHull(graph, yield* fairHull(graph, reached, fairness), reached);

  function* where(test: Expression): Pausing<Bdd> {
    const { holds, fault } = space.truthOf(test);
    const faulty = bdd.and(fault, reached);
    if (faulty === FALSE) return bdd.and(holds, reached);
    throw new FaultAt(
      { nodes: yield* shortPath(graph, initial, faulty, { through: reached }) },
      test,
    );
  }
  return {
    ...observable,
    extent: "reachable",
    fair,
    starts: initial,
    where,
    stepsOf: ({ transitions }) => steps.taking((each) => transitions.has(each)),
  };
}
