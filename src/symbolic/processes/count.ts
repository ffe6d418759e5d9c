import { not } from "../bdd/node-table.js";
import type { Tally } from "../search/tally.js";
import type { ProcessSpace } from "./state-space.js";

export function tallyOf(space: ProcessSpace): Tally {
  const { bdd } = space;
  const { properEnd = space.system.model.pool.constant(0) } = space.system.model;
  return {
    transitions: stepCountOf(space),
    faults: space.countSteps(space.relations.map(({ fault }) => fault)),
    deadlocks: space.count(bdd.and(space.deadlocks(), not(space.truthOf(properEnd).holds))),
  };
}

/** Those that are known, from the states found so far. */
export function stepCountOf(space: ProcessSpace): bigint {
  const { bdd, relations } = space;
  return space.countSteps(relations.map(({ enabled, fault }) => bdd.and(enabled, not(fault))));
}
