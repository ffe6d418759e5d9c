// The optimising compiler of Asplund's thesis (2005): fewest bits, variable reduction, and a partitioned step relation.

import type { Compiled } from "../../../interfaces/engine.js";
import type { Pausing } from "../../../util/pausing.js";
import type { Bdd } from "../../bdd/node-table.js";
import type { Supervisor } from "../../search/supervisor.js";
import { ordered } from "../steps/schedule.js";
import { booleanModelOf, stateBitCountOf, type Circuit } from "./circuit.js";
import { reductionGroupsOf } from "./reduction-groups.js";
import { reencoded } from "./reencoding.js";

const MOST_VARIABLES_OF_A_CLUSTER = 12;

export function* compiled(
  circuit: Circuit,
  reducesVariables: boolean,
  supervisor: Supervisor,
): Pausing<Compiled> {
  const before = { bits: stateBitCountOf(circuit), parts: circuit.parts.length };
  const groups = reducesVariables ? yield* reductionGroupsOf(circuit) : [];
  const reduced = groups.length > 0 ? reencoded(circuit, groups, supervisor.newManager()) : circuit;
  yield;
  return { model: booleanModelOf({ ...reduced, parts: clustered(reduced) }), before };
}

/** In an order that lets an image quantify early. Neighbours are joined if that takes few variables, and no more nodes. */
function clustered({ bdd, fields, parts }: Circuit): Bdd[] {
  const direction = {
    quantified: [...fields.values()].flat(),
    absent: [...fields].flatMap(([{ isInput }, variables]) =>
      variables.map((each) => (isInput ? each : each + 1)),
    ),
  };
  const clusters: Bdd[] = [];
  for (const { f, support } of ordered(parts, direction, bdd)) {
    const last = clusters.at(-1);
    const isNarrow =
      last !== undefined &&
      new Set([...support, ...bdd.support(last)]).size <= MOST_VARIABLES_OF_A_CLUSTER;
    const both = isNarrow ? bdd.and(last, f) : undefined;
    if (both !== undefined && bdd.size(both) <= bdd.size(last as Bdd) + bdd.size(f))
      clusters[clusters.length - 1] = both;
    else clusters.push(f);
  }
  return clusters;
}
