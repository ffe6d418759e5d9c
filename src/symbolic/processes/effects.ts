// What actions do in a set of states.

import type { Action } from "../../model/actions.js";
import { testsOf } from "../../model/enabledness.js";
import { type System } from "../../model/system.js";
import { cubeOfCode } from "../bdd/codes.js";
import { FALSE, TRUE, type Bdd } from "../bdd/node-table.js";
import { Execution, type StoredValues } from "./execution.js";
import type { BitLayout } from "./layout.js";

export interface Effect {
  /** Where there is a step, be it one with a fault. */
  readonly enabled: Bdd;
  readonly fault: Bdd;
  readonly stores: ReadonlyMap<number, StoredValues>;
}

export function effectOf(system: System, action: Action, layout: BitLayout, states: Bdd): Effect {
  const execution = new Execution(layout, states);
  for (const test of testsOf(system, action)) execution.assume(test);
  const enabled = layout.bdd.or(execution.states, execution.fault);
  for (const update of action.updates) execution.assign(update);
  return { enabled, fault: execution.fault, stores: execution.stores };
}

/** Of one action of each process at once. The actions are given by process; which one each takes, the process's bits of `choices` say. */
export function lockstepEffect(
  system: System,
  actions: readonly (readonly Action[])[],
  layout: BitLayout,
): Effect {
  const { bdd } = layout;
  const stores = new Map<number, StoredValues>();
  let [enabled, fault] = [TRUE, FALSE];
  for (const [process, bits] of layout.choices.entries()) {
    const effects = actions[process].map((action, i) =>
      effectOf(system, action, layout, cubeOfCode(bdd, bits, i)),
    );
    enabled = bdd.and(enabled, bdd.any(effects.map((effect) => effect.enabled)));
    for (const effect of effects) {
      fault = bdd.or(fault, effect.fault);
      for (const [slot, store] of effect.stores) {
        // Temporaries lie beyond the state, and each action has its own.
        if (slot >= layout.bits.length) continue;
        const other = stores.get(slot) ?? { cases: new Map<number, Bdd>(), where: FALSE };
        fault = bdd.or(fault, bdd.and(other.where, store.where));
        for (const [value, where] of store.cases)
          other.cases.set(value, bdd.or(where, other.cases.get(value) ?? FALSE));
        stores.set(slot, { cases: other.cases, where: bdd.or(other.where, store.where) });
      }
    }
  }
  return { enabled, fault: bdd.and(fault, enabled), stores };
}
