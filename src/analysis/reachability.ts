import { Reducer } from "../reduction/reducer.js";
import { BreadthFirstSearch } from "../search/breadth-first.js";
import { Escapes } from "../search/escapes.js";
import { StateTable } from "../store/state-table.js";
import { PackedSystem } from "../system/packed-system.js";
import type { Program } from "../system/program.js";
import type { ReductionPlan } from "./reduction-plan.js";
import { WatchedSpace, type Goals } from "./watched-space.js";

/** Deadlocks survive reduction by themselves. A bad state or a fault could be put off for ever. */
export function needsEscapes(goals: Goals, { dependencies }: ReductionPlan): boolean {
  return goals.bad !== undefined || dependencies.mayFault;
}

/** A breadth-first search of a model, ready to start. */
export function reachability(
  program: Program,
  goals: Goals,
  plan: ReductionPlan | undefined,
): { space: WatchedSpace; search: BreadthFirstSearch } {
  const system = new PackedSystem(program);
  const space = new WatchedSpace(system, goals);
  const reducer = plan && new Reducer(system, plan.dependencies, plan.method, plan.listener);
  const escapes = plan && needsEscapes(goals, plan) ? new Escapes() : undefined;
  return {
    space,
    search: new BreadthFirstSearch(space, new StateTable(system.width), reducer, escapes),
  };
}
