// Steps by running actions directly. An engine needs this where its compiled code meets a fault.

import type { Action } from "./actions.js";
import { evaluate, Fault, isTrue, orFault, slotOf } from "./evaluate.js";
import { locationOf, withTemporaries, type System } from "./system.js";
import type { State } from "./variable.js";

/** A step that faults has no `next`. */
export interface ActionStep {
  /** One; in lockstep, one of each process. */
  readonly actions: readonly Action[];
  readonly next?: State;
}

export function actionStepsFrom(
  system: System,
  actions: readonly Action[],
  state: State,
): ActionStep[] {
  const { processes, isLockstep } = system;
  const isUrgent = processes.some((process) => locationOf(process, state).isCommitted);
  const possible = actions.filter(
    (action) =>
      action.isCommitted === isUrgent &&
      action.transitions.every(
        ({ process, from }) => state[processes[process].location.slot] === from,
      ) &&
      orFault(() => isEnabled(action, state)) !== false,
  );
  const steps = isLockstep
    ? processes.reduce<Action[][]>(
        (partial, _, process) => {
          const own = possible.filter(({ transitions }) => transitions[0].process === process);
          return partial.flatMap((chosen) => own.map((action) => [...chosen, action]));
        },
        processes.every((_, process) =>
          possible.some(({ transitions }) => transitions[0].process === process),
        )
          ? [[]]
          : [],
      )
    : possible.map((action) => [action]);
  return steps.map((step) => {
    const next = orFault(() => after(step, state));
    return { actions: step, next: next instanceof Fault ? undefined : next };
  });
}

function isEnabled({ conditions }: Action, state: State): boolean {
  return conditions.every((tests) => tests.every((test) => isTrue(test, state)));
}

/** Each action reads the state before the step, and its own stores. */
function after(step: readonly Action[], state: State): State {
  const next = state.slice();
  const storedBy = new Map<number, Action>();
  for (const action of step) {
    isEnabled(action, state);
    const own = withTemporaries(state, action.updates);
    for (const { target, value } of action.updates) {
      const [stored, slot] = [evaluate(value, own), slotOf(target, own)];
      const { min, max } = target.variable.range;
      if (stored < min || stored > max) throw new Fault(target, "the value does not fit");
      own[slot] = stored;
      // Temporaries lie beyond the state, and each action has its own.
      if (slot >= next.length) continue;
      if ((storedBy.get(slot) ?? action) !== action)
        throw new Fault(target, "two processes store to it");
      storedBy.set(slot, action);
      next[slot] = stored;
    }
  }
  return next;
}
