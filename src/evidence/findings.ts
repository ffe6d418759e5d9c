// What is wrong at the end of a trace, as the interpreter sees it.

import type { Reason } from "../host/limits.js";
import type { Interpreter, ProcessInstance } from "../interfaces/language.js";
import type { BlockedProcess } from "../interfaces/results.js";
import { firstFailure, textOfArguments } from "../model/arguments.js";
import { evaluate, Fault, isTrue, orFault } from "../model/evaluate.js";
import { showExpression } from "../model/expression-text.js";
import { isOfSteps, type Expression } from "../model/expression.js";
import { locationOf, type System, type Transition } from "../model/system.js";
import type { State } from "../model/variable.js";
import { groupedBy } from "../util/arrays.js";
import type { Sequence } from "../util/sequence.js";
import { textOfMove } from "../util/value-text.js";
import { describeTransition } from "./describe.js";

export interface Finding {
  readonly verdict: "violated" | "fault";
  readonly reason?: Reason;
}

/** Of the transitions of one process. */
const MOST_EXPLAINED = 100;

export function faultInStep(model: Interpreter, state: State): Finding | undefined {
  const step = model.stepsFrom(state).find((each) => each.fault !== undefined);
  if (!step?.fault) return undefined;
  const move = describeTransition(model.system, step.culprit, state);
  const message = `${step.fault.describe(move.process)}, in ${textOfMove(move)}`;
  return { verdict: "fault", reason: { message, line: move.line } };
}

/** Where a test is made at the end of a run: one that reads a step, at the last state that has its step. */
export function endFor(test: Expression, nodes: Sequence<State>): State | undefined {
  return nodes.at(isOfSteps(test) ? -2 : -1);
}

export function faultInProperty(
  tests: readonly Expression[],
  nodes: Sequence<State>,
): Finding | undefined {
  const valueOf = (test: Expression, state?: State): unknown => state && evaluate(test, state);
  const fault = tests
    .map((test) => orFault(() => valueOf(test, endFor(test, nodes))))
    .find((each) => each instanceof Fault);
  return fault && { verdict: "fault", reason: { message: `${fault.describe()}, in the property` } };
}

/** The first one that is false, or whose condition faults. */
export function failedAssertion({ processes }: System, state: State): Finding | undefined {
  for (const process of processes) {
    const { name, assertions } = locationOf(process, state);
    for (const { condition, line, failures } of assertions) {
      const holds = orFault(() => isTrue(condition, state));
      const where = `${process.name} at ${name}`;
      if (holds instanceof Fault)
        return {
          verdict: "fault",
          reason: { message: `${holds.describe(process.name)}, in an assertion of ${where}`, line },
        };
      if (holds) continue;
      const { text = showExpression(condition, process.name), arguments: given = [] } =
        firstFailure(failures, state) ?? {};
      const message = `the assertion \`${text}\` of ${where} is false${textOfArguments(given, state)}`;
      return { verdict: "violated", reason: { message, line } };
    }
  }
  return undefined;
}

/** Nothing, unless the state is a deadlock and the language can say why. */
export function blockedIn(model: ProcessInstance, state: State): BlockedProcess[] | undefined {
  const { system, whyDisabled } = model;
  if (!whyDisabled || model.stepsFrom(state).length > 0) return undefined;
  return system.processes
    .filter(({ isLoss }) => !isLoss)
    .map((process) => {
      const { name, transitions, isEnd } = locationOf(process, state);
      return {
        process: process.name,
        location: name,
        ...(isEnd && { atEnd: true }),
        transitions: nearestAmong(transitions, state)
          .slice(0, MOST_EXPLAINED)
          .map((each) => ({
            ...describeTransition(system, each),
            // If even the nearest binding is not on offer, its values mean nothing.
            ...(firstFailure(each.failures, state)?.isOfBinders && { arguments: undefined }),
            whyDisabled: whyDisabled(state, each),
          })),
      };
    });
}

export function confirmed(finding: Finding | undefined): Finding {
  if (!finding) throw new Error("the interpreter does not confirm a trace");
  return finding;
}

/** Of the many that one text has become, the one that passes most of its guard. */
export function nearestAmong(transitions: readonly Transition[], state: State): Transition[] {
  const progressOf = ({ failures = [] }: Transition): number => {
    const failure = firstFailure(failures, state);
    return failure ? failures.indexOf(failure) : Infinity;
  };
  return [...groupedBy(transitions, (each): object => each.written ?? each).values()].map((alike) =>
    alike.reduce((best, each) => (progressOf(each) > progressOf(best) ? each : best)),
  );
}
