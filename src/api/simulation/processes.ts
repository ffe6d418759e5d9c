import { describeState, describeStep, describeTransition } from "../../evidence/describe.js";
import { failedAssertion } from "../../evidence/findings.js";
import type { FormulaReader, ProcessInstance } from "../../interfaces/language.js";
import { transitionsOf } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import type { Diagnostic } from "../../text/input-error.js";
import {
  readExpression,
  refuseStart,
  selected,
  valueIn,
  withSelection,
  type ModelState,
  type Simulation,
} from "./model-state.js";

export function simulationOfProcesses(
  instance: ProcessInstance,
  reader: FormulaReader,
  warnings: readonly Diagnostic[],
): Simulation {
  const { system: model } = instance;

  const stateOf = (state: State): ModelState => ({
    values: describeState(model, state),
    warnings,
    failedAssertion: failedAssertion(model, state)?.reason,
    successors: withSelection((selection) =>
      selected(reader, instance.stepsFrom(state), ({ next }) => next, selection).map((step) =>
        step.fault
          ? {
              step: describeStep(model, step),
              fault: step.fault.describe(model.processes[step.culprit.process].name),
            }
          : { step: describeStep(model, step), next: stateOf(step.next) },
      ),
    ),
    evaluate: (expression) => valueIn(readExpression(expression, reader), state),
    transitions() {
      const enabled = new Set(instance.stepsFrom(state).flatMap(({ transitions }) => transitions));
      return model.processes.flatMap(transitionsOf).map((transition) => ({
        ...describeTransition(model, transition),
        whyDisabled: enabled.has(transition)
          ? undefined
          : (instance.whyDisabled?.(state, transition) ?? "it is disabled"),
      }));
    },
  });

  return {
    stateOf,
    // A seed must give the run that it always gave, so a single initial state is not drawn.
    initial: (selection) =>
      stateOf(
        selected(reader, model.initialStates, (state) => state, {
          ...selection,
          ...(model.initialStates.length === 1 && { choose: undefined }),
        }).at(0) ?? refuseStart(selection),
      ),
  };
}
