// What is wrong at the end of a trace, as the interpreter sees it.

import type { BlockedProcess, Reason } from "../interfaces/results.js";
import { whyDisabled } from "../languages/dve/disabled.js";
import { brokenAssertion, locationOf, stepsFrom } from "../languages/dve/interpreter.js";
import { evaluate, Fault, isTrue, orFault, type State } from "../model/evaluate.js";
import { showExpression } from "../model/expression-text.js";
import type { Expression } from "../model/expression.js";
import type { Model } from "../model/system.js";
import { describeTransition } from "./trace.js";

export interface Finding {
  readonly verdict: "violated" | "fault";
  readonly reason?: Reason;
}

/** Of the transitions of one process. */
const MOST_EXPLAINED = 100;

export function faultInStep(model: Model, state: State): Finding | undefined {
  const step = stepsFrom(model, state).find((each) => each.fault !== undefined);
  if (!step?.fault) return undefined;
  const { process, from, to, line } = describeTransition(model, step.culprit);
  const message = `${step.fault.describe(process)}, in ${process}: ${from} -> ${to}`;
  return { verdict: "fault", reason: { message, line } };
}

export function faultInProperty(tests: readonly Expression[], state: State): Finding | undefined {
  const fault = tests
    .map((test) => orFault(() => evaluate(test, state)))
    .find((each) => each instanceof Fault);
  return fault && { verdict: "fault", reason: { message: `${fault.describe()}, in the property` } };
}

export function failedAssertion(model: Model, state: State): Finding | undefined {
  const broken = brokenAssertion(model, state);
  if (!broken) return undefined;
  const { process, assertion, fault } = broken;
  const { condition, line } = assertion;
  const where = `${process.name} at ${locationOf(process, state).name}`;
  if (fault) {
    return {
      verdict: "fault",
      reason: { message: `${fault.describe(process.name)}, in an assertion of ${where}`, line },
    };
  }
  const message = `the assertion \`${showExpression(condition, process.name)}\` of ${where} is false`;
  return { verdict: "violated", reason: { message, line } };
}

export function deadlock(model: Model, state: State, properEnd?: Expression): Finding | undefined {
  if (stepsFrom(model, state).length > 0) return undefined;
  const fault = properEnd && faultInProperty([properEnd], state);
  if (fault || (properEnd && isTrue(properEnd, state))) return fault;
  return { verdict: "violated", reason: { message: "deadlock: no step is possible" } };
}

/** Nothing, unless the state is a deadlock. */
export function blockedIn(model: Model, state: State): BlockedProcess[] | undefined {
  if (stepsFrom(model, state).length > 0) return undefined;
  return model.processes.map((process) => {
    const { name, transitions } = locationOf(process, state);
    return {
      process: process.name,
      location: name,
      transitions: transitions.slice(0, MOST_EXPLAINED).map((each) => ({
        ...describeTransition(model, each),
        whyDisabled: whyDisabled(model, state, each),
      })),
    };
  });
}

export function confirmed(finding: Finding | undefined): Finding {
  if (!finding) throw new Error("the interpreter does not confirm a trace");
  return finding;
}
