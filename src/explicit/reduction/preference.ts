import type { Action } from "../../model/actions.js";
import { transitionsOf, type System } from "../../model/system.js";

/**
 * By action, how much it is preferred among ample sets of one size: the number of transitions that
 * lead where it does. Paths that have met at such a location need to be followed only once.
 */
export function preferencesOf({ processes }: System, actions: readonly Action[]): Int32Array {
  const inDegrees = processes.map((process) => {
    const counts = process.locations.map(() => 0);
    for (const { to } of transitionsOf(process)) counts[to]++;
    return counts;
  });
  return Int32Array.from(actions, ({ transitions }) =>
    transitions.reduce((sum, { process, to }) => sum + inDegrees[process][to], 0),
  );
}
