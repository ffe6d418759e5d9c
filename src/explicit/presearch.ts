import { skipsPresearch } from "../host/machine.js";
import { explore } from "./explore.js";
import type { Target } from "./job/assemble.js";
import type { Exploration } from "./job/exploration.js";
import type { SearchOptions } from "./job/supervisor.js";
import type { ReductionChoice, ReductionOptions } from "./reduction/plan.js";

export interface Strategy {
  /** Called only if it comes to a reduced search. */
  readonly chooseReduction: () => ReductionChoice | Promise<ReductionChoice>;
  readonly presearches: boolean;
}

const PRESEARCH_STATES = 30_000;
/** With more actions than this, preparing a reduction takes longer than a pre-search. */
const FEW_ACTIONS = 32;

export async function searchBy(
  { chooseReduction, presearches }: Strategy,
  target: Target,
  options: SearchOptions & ReductionOptions,
): Promise<Exploration & ReductionChoice> {
  const bounded: SearchOptions = {
    ...options,
    maxStates: Math.min(PRESEARCH_STATES, options.maxStates ?? Infinity),
    threads: 1,
    store: options.store === "bitstate" ? "fast" : options.store,
  };
  for (const each of presearches && !skipsPresearch() ? presearchesOf(target, options) : []) {
    const exploration = await explore(each, undefined, bounded);
    if (exploration.found) return exploration;
  }
  const choice = await chooseReduction();
  return { ...(await explore(target, choice.plan, options)), ...choice };
}

/**
 * Bounded searches without reduction. A reduced or depth-first search may run far in one direction,
 * and meet a deep fault before a shallow bug; breadth first, the nearest one comes first.
 */
function presearchesOf(
  target: Target,
  { reduction, store, cluster }: SearchOptions & ReductionOptions,
): Target[] {
  const { monitor, fairness, program } = target;
  const isExact = store !== "bitstate";
  const isBreadthFirst = cluster !== undefined || (!monitor && isExact);
  const hasBadPrefixes = !monitor || monitor.final.includes(true);
  const savesAnalysis =
    reduction !== "none" && isExact && !fairness && program.actions.length > FEW_ACTIONS;
  return [
    ...(hasBadPrefixes && !(isBreadthFirst && reduction === "none")
      ? [{ ...target, isBreadthFirst: true }]
      : []),
    ...(!isBreadthFirst && savesAnalysis ? [target] : []),
  ];
}
