// From a run with dead variables reset to a run of the model, for any engine that resets them.

import type { ResourceLimits } from "../host/limits.js";
import { buildTrace } from "../host/within-limits.js";
import { LassoStaysOpen, type Answer, type RawRun } from "./engine.js";
import { actionStepsFrom } from "../model/action-steps.js";
import { actionsOf, type Action } from "../model/actions.js";
import { resetDeadVariables } from "../model/dead-variables.js";
import { sameState } from "../model/evaluate.js";
import type { Expression } from "../model/expression.js";
import { sameTransitions } from "../model/step.js";
import type { System } from "../model/system.js";
import { mapPausing, type Pausing } from "../util/pausing.js";
import type { ReductionOptions } from "./search-options.js";

/** A system as an engine searches it. */
export interface SearchedSystem {
  readonly model: System;
  readonly actions: readonly Action[];
  /** Its actions reset dead variables, so that its states are not quite those of the model. */
  readonly resetsDeadVariables: boolean;
}

/** For a search that sees no more of a state than the `observed` tests. */
export function searchedSystemOf(
  model: System,
  observed: readonly Expression[],
  { deadVariables }: ReductionOptions,
): SearchedSystem {
  const reduction = deadVariables ? resetDeadVariables(model, observed) : undefined;
  return {
    model,
    actions: reduction?.actions ?? actionsOf(model),
    resetsDeadVariables: reduction !== undefined,
  };
}

/** A loop may be gone round this often; a short one, until the run has this many states. */
const MOST_ROUNDS = 4;
const SHORT_RUN = 1000;

/**
 * The run of the model that takes the same steps as a run with dead variables reset. Its loop may
 * need more rounds to close: one more for a value that is overwritten, a whole period for a counter.
 */
export function* withRealValues(searched: SearchedSystem, run: RawRun): Pausing<RawRun> {
  if (!searched.resetsDeadVariables) return run;
  const { model } = searched;
  const { loop, claimStates } = run;
  const steps = yield* stepsOf(searched, run);
  const nodes = [run.nodes[0]];
  /** Where in the given run each node is. */
  const positions = [0];
  const roundStarts = new Map<string, number>();
  const realRun = (realLoop?: number): RawRun => ({
    ...run,
    nodes,
    loop: realLoop,
    steps: positions.map((at) => steps[at]?.flatMap(({ transitions }) => transitions)),
    claimStates: claimStates && positions.map((at) => claimStates[at]),
  });

  for (let at = 0; at < steps.length; positions.push(at)) {
    const state = nodes[nodes.length - 1];
    if (at === loop) {
      const earlier = roundStarts.get(state.join());
      if (earlier !== undefined) {
        nodes.pop();
        positions.pop();
        return realRun(earlier);
      }
      if (roundStarts.size >= MOST_ROUNDS && nodes.length > SHORT_RUN) throw new LassoStaysOpen();
      roundStarts.set(state.join(), nodes.length - 1);
    }
    const actions = steps[at];
    const next = actions ? actionStepsFrom(model, actions, state).at(0)?.next : state;
    if (!next) throw new Error("a step does not replay with the real values of dead variables");
    nodes.push(next);
    at = at + 1 < run.nodes.length ? at + 1 : (loop ?? at + 1);
    if (nodes.length % 64 === 0) yield;
  }
  return realRun();
}

/** For each step, the model's own actions; none where a deadlock repeats. */
function stepsOf(
  { model, actions }: SearchedSystem,
  { nodes, loop, steps = [] }: RawRun,
): Pausing<(Action[] | undefined)[]> {
  const originals = new Map(actionsOf(model).map((action) => [action.transitions, action]));
  const targets = [...nodes.slice(1), ...(loop === undefined ? [] : [nodes[loop]])];
  return mapPausing(targets, (target, i) => {
    const wanted = steps[i];
    return actionStepsFrom(model, actions, nodes[i])
      .find(
        (step) =>
          step.next &&
          sameState(step.next, target) &&
          (!wanted ||
            sameTransitions(
              step.actions.flatMap(({ transitions }) => transitions),
              wanted,
            )),
      )
      ?.actions.map(({ transitions }) => originals.get(transitions) as Action);
  });
}

export async function withRealRun(
  searched: SearchedSystem,
  answer: Answer,
  limits: ResourceLimits,
): Promise<Answer> {
  if (!answer.run) return answer;
  const { result, cutShort } = await buildTrace(withRealValues(searched, answer.run), limits);
  return { facts: answer.facts, run: result, cutShort };
}
