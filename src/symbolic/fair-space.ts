import type { Assumptions } from "../interfaces/question.js";
import { Labelling } from "../logic/ctl/labelling.js";
import { ctlNormaliser } from "../logic/ctl/normal-form.js";
import type { Expression } from "../model/expression.js";
import type { Pausing } from "../util/pausing.js";
import type { Bdd } from "./bdd/node-table.js";
import { encodeTest } from "./safety.js";
import { fairHull, leadingToHull, type Fairness } from "./search/fair-hull.js";
import { SymbolicSets, type FairSpace } from "./state-sets.js";
import type { StateSpace } from "./state-space.js";

/** The space is complete, and the conditions have no fault in it. */
export function* fairSpaceOf(
  space: StateSpace,
  { recurring, recurringCtl = [], compassion = [] }: Assumptions,
): Pausing<FairSpace> {
  const { bdd, encoding } = space;
  const encoded = (test: Expression): Bdd => bdd.keep(encodeTest(space, test).holds);
  const justice = recurring.map(encoded);
  if (recurringCtl.length > 0) {
    const unfair = new Labelling(
      new SymbolicSets(yield* under(space, { justice: [], compassion: [] })),
    );
    for (const formula of recurringCtl.map(ctlNormaliser(encoding.system.pool)))
      justice.push(bdd.keep(yield* unfair.statesOf(formula)));
  }
  return yield* under(space, {
    justice,
    compassion: compassion.map(([p, q]) => [encoded(p), encoded(q)]),
  });
}

function* under(space: StateSpace, fairness: Fairness): Pausing<FairSpace> {
  const { bdd, graph, reached } = space;
  const isFree = fairness.justice.length + fairness.compassion.length === 0;
  if (isFree && !bdd.intersects(reached, space.deadlocks))
    return { space, fairness, fair: reached };
  const hull = yield* fairHull(graph, reached, fairness);
  return { space, fairness, fair: bdd.keep(yield* leadingToHull(graph, hull, reached)) };
}
