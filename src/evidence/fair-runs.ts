// Fairness as the interpreter sees it on one lasso.

import type { Interpreter } from "../interfaces/language.js";
import type { CheckResult } from "../interfaces/results.js";
import { partiesOf } from "../model/fairness.js";
import type { Transition } from "../model/system.js";
import { mapPausing, type Pausing } from "../util/pausing.js";
import { describeTransition } from "./describe.js";
import type { Run } from "./run.js";

export type Starved = Required<Pick<CheckResult, "starved" | "starvedTransitions">>;

export const NOTHING_STARVED: Starved = { starved: [], starvedTransitions: [] };

/** The processes and transitions that could move in the loop and never do, each with the weakest fairness that forbids it. */
export function* starvedIn(model: Interpreter, { nodes, steps, loop }: Run): Pausing<Starved> {
  if (loop === undefined) return NOTHING_STARVED;
  const { system } = model;
  const taken = new Set(steps.slice(loop).flatMap((step) => step?.transitions ?? []));
  // For each transition and each process, in how many states of the loop it is enabled.
  const counts = new Map<Transition | number, number>();
  yield* mapPausing(nodes.slice(loop), (state) => {
    const enabled = model.stepsFrom(state).flatMap(({ transitions }) => transitions);
    for (const each of new Set([...enabled, ...enabled.map(({ process }) => process)]))
      counts.set(each, (counts.get(each) ?? 0) + 1);
  });
  const idle = (kind: "weak" | "weak-transitions"): Transition[] =>
    partiesOf(system, kind).flatMap((party) =>
      party.some((each) => taken.has(each)) ? [] : party.slice(0, 1),
    );
  const strengthFor = (party: Transition | number): "weak" | "strong" =>
    counts.get(party) === nodes.length - loop ? "weak" : "strong";
  return {
    starved: idle("weak")
      .filter(({ process }) => counts.has(process))
      .map(({ process }) => ({
        process: system.processes[process].name,
        ruledOutBy: strengthFor(process),
      })),
    starvedTransitions: idle("weak-transitions")
      .filter((each) => counts.has(each))
      .map((each) => ({
        ...describeTransition(system, each),
        ruledOutBy: `${strengthFor(each)}-transitions`,
      })),
  };
}

/** What a result says of it. Fairness to processes asks less, so transitions are named only if that would not do. */
export function hintsOf({ starved, starvedTransitions }: Starved): Partial<Starved> {
  return starved.length > 0
    ? { starved }
    : starvedTransitions.length > 0
      ? { starvedTransitions }
      : {};
}
