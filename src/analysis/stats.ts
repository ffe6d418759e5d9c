import { BreadthFirstSearch } from "../search/breadth-first.js";
import { StateTable } from "../store/state-table.js";
import { PackedSystem } from "../system/packed-system.js";
import { confirmed, faultInStep } from "./findings.js";
import { internalsOf, type Model } from "./model.js";
import { FORMAT, type StatsReport } from "./results.js";
import { stopwatch, supervise, type SearchOptions } from "./supervisor.js";
import { WatchedSpace } from "./watched-space.js";

export type StatsOptions = SearchOptions;

/** Counts the state space of the system, without its property process. */
export async function stats(model: Model, options: StatsOptions = {}): Promise<StatsReport> {
  const seconds = stopwatch();
  const { program } = internalsOf(model);
  const system = new PackedSystem(program);
  const space = new WatchedSpace(system, { deadlock: false, fault: false });
  const search = new BreadthFirstSearch(space, new StateTable(system.width));
  const cutShort = await supervise(search, options);
  return {
    format: FORMAT,
    warnings: model.warnings,
    complete: !cutShort,
    reason: cutShort,
    states: search.states,
    transitions: search.transitions,
    deadlocks: space.deadlocks,
    faults: system.faults,
    firstFault:
      space.firstFaulty &&
      confirmed(faultInStep(program.model, system.unpack(space.firstFaulty))).reason,
    levels: search.depth,
    seconds: seconds(),
  };
}
