import { mayFault, mayFaultIn } from "./accesses.js";
import type { Action } from "./actions.js";
import { isExact } from "./intervals.js";
import type { RangeAnalysis } from "./ranges.js";
import { slotsOf, slotsReadBy, unionOf, type Slots } from "./slots.js";
import type { Assignment } from "./system.js";

/** Where an action gets its values from, and where it puts them. */
export interface DataFlow {
  readonly action: Action;
  /** What its conditions read. */
  readonly tested: Slots;
  readonly stores: readonly Store[];
}

export interface Store {
  readonly update: Assignment;
  readonly reads: Slots;
  /** It writes one of these. */
  readonly targets: Slots;
  /** Its target, if that is always the same. */
  readonly overwrites: Slots;
  readonly mayFault: boolean;
}

/** Gives nothing for an action that can neither be taken nor fault. */
export function dataFlowOf(action: Action, ranges: RangeAnalysis): DataFlow | undefined {
  const bounds = ranges.atSourceOf(action);
  if (!bounds) return undefined;
  let tested = 0n;
  let isSafe = true;
  for (const condition of action.conditions.flat()) {
    tested |= slotsReadBy([condition], bounds);
    isSafe &&= !mayFault(condition, bounds);
    if (isSafe && !bounds.assume(condition)) return undefined;
  }
  const stores = action.updates.map((update): Store => {
    const { target, value } = update;
    const elements = bounds.of(target.index);
    const targets = slotsOf(target.variable, elements);
    const store = {
      update,
      reads: slotsReadBy([target.index, value], bounds),
      targets,
      overwrites: isExact(elements) ? targets : 0n,
      mayFault: mayFaultIn(update, bounds),
    };
    bounds.assign(update);
    return store;
  });
  return { action, tested, stores };
}

/** All that an action may read or write. */
export function slotsUsedBy({ tested, stores }: DataFlow): Slots {
  return tested | unionOf(stores.map(({ reads, targets }) => reads | targets));
}
