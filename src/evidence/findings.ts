// What is wrong at the end of a trace, as the interpreter sees it.

import type { Reason } from "../host/limits.js";
import type { Interpreter, ProcessInstance } from "../interfaces/language.js";
import type { BlockedProcess } from "../interfaces/results.js";
import { evaluate, Fault, isTrue, orFault } from "../model/evaluate.js";
import { showExpression } from "../model/expression-text.js";
import { isOfSteps, type Expression } from "../model/expression.js";
import { locationOf, type System } from "../model/system.js";
import type { State } from "../model/variable.js";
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
  const { process, from, to, line } = describeTransition(model.system, step.culprit);
  const message = `${step.fault.describe(process)}, in ${process}: ${from} -> ${to}`;
  return { verdict: "fault", reason: { message, line } };
}

/** Where a test is made at the end of a run: one that reads a step, at the last state that has its step. */
export function endFor(test: Expression, nodes: readonly State[]): State | undefined {
  return nodes.at(isOfSteps(test) ? -2 : -1);
}

export function faultInProperty(
  tests: readonly Expression[],
  nodes: readonly State[],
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
    for (const { condition, line } of assertions) {
      const holds = orFault(() => isTrue(condition, state));
      const where = `${process.name} at ${name}`;
      if (holds instanceof Fault)
        return {
          verdict: "fault",
          reason: { message: `${holds.describe(process.name)}, in an assertion of ${where}`, line },
        };
      if (holds) continue;
      const message = `the assertion \`${showExpression(condition, process.name)}\` of ${where} is false`;
      return { verdict: "violated", reason: { message, line } };
    }
  }
  return undefined;
}

/** Nothing, unless the state is a deadlock and the language can say why. */
export function blockedIn(model: ProcessInstance, state: State): BlockedProcess[] | undefined {
  const { system, whyDisabled } = model;
  if (!whyDisabled || model.stepsFrom(state).length > 0) return undefined;
  return system.processes.map((process) => {
    const { name, transitions } = locationOf(process, state);
    return {
      process: process.name,
      location: name,
      transitions: transitions.slice(0, MOST_EXPLAINED).map((each) => ({
        ...describeTransition(system, each),
        whyDisabled: whyDisabled(state, each),
      })),
    };
  });
}

export function confirmed(finding: Finding | undefined): Finding {
  if (!finding) throw new Error("the interpreter does not confirm a trace");
  return finding;
}
