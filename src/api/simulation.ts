import { describeState, describeStep, describeTransition } from "../evidence/describe.js";
import { failedAssertion } from "../evidence/findings.js";
import { follow } from "../evidence/follow.js";
import type { Reason } from "../host/limits.js";
import type { Instance } from "../interfaces/language.js";
import type {
  Report,
  Trace,
  TraceState,
  TraceStep,
  TraceTransition,
} from "../interfaces/results.js";
import { splitLtlFile } from "../logic/ltl-file.js";
import { evaluate, Fault, orFault } from "../model/evaluate.js";
import { transitionsOf } from "../model/system.js";
import type { State } from "../model/variable.js";
import { Diagnostics } from "../text/diagnostics.js";
import { InputError, type Diagnostic } from "../text/input-error.js";
import { wholeText } from "../text/source.js";
import { aNamedText, aText, readOptions, type NamedText } from "./input/arguments.js";
import { internalsOf, type Model } from "./input/models.js";
import { PROPOSITIONS, readResult } from "./input/options.js";
import { givenDefinitions, type PropertyOptions } from "./input/read-properties.js";
import { readSavedResults } from "./input/saved-results.js";
import { modelOfSaved, REPLAY_OPTIONS, type ReplayOptions } from "./replay.js";

export type SimulationOptions = Pick<PropertyOptions, "propositions" | "definitions">;

/** One state of a model, from which one can step on. It never changes. */
export interface ModelState {
  readonly values: TraceState;
  readonly failedAssertion?: Reason;
  /** Of the options that it was made with. */
  readonly warnings: readonly Diagnostic[];
  /** Every step from here, in a fixed order. A deadlock has none. */
  successors(): Successor[];
  /** The value of a DVE expression. Throws an `InputError` if it is wrong, or has a fault. */
  evaluate(expression: string): number;
  /** Every transition of the model, with why it cannot be taken here, if it cannot. */
  transitions(): (TraceTransition & { readonly whyDisabled?: string })[];
}

export type Successor = { readonly step: TraceStep } & (
  | { readonly next: ModelState; readonly fault?: undefined }
  | { readonly next?: undefined; readonly fault: string }
);

/** A trace that a check has saved, as states to step on from. */
export interface SavedRun extends Pick<Trace, "steps" | "loop"> {
  readonly property: string;
  readonly states: readonly ModelState[];
}

export function initialStateOf(model: Model, options: SimulationOptions = {}): ModelState {
  const instance = internalsOf(model);
  return stateMaker(
    instance,
    ...readOptions(options, PROPOSITIONS),
  )(instance.system.initialStates[0]);
}

/** The traces in the JSON of a check. Throws an `InputError` if one does not fit the model. */
export function savedRuns(
  model: Model,
  saved: Report | NamedText | string,
  given: SimulationOptions & ReplayOptions = {},
): SavedRun[] {
  internalsOf(model);
  const { text, file = "result" } = readResult(saved);
  const [options, warnings] = readOptions<typeof given>(given, {
    ...PROPOSITIONS,
    ...REPLAY_OPTIONS,
  });
  return readSavedResults(text, file).flatMap((result) => {
    if (!result.trace) return [];
    const instance = modelOfSaved(model, result, options);
    const run = follow(instance, result.trace);
    if ("message" in run)
      throw new InputError([
        { message: `step ${run.step} does not fit the model: ${run.message}`, file },
      ]);
    const propositions = { ...result.context?.propositions, ...options.propositions };
    return {
      property: result.property,
      states: run.nodes.map(stateMaker(instance, { ...options, propositions }, warnings)),
      steps: run.steps.map((step) => describeStep(instance.system, step)),
      loop: run.loop ?? null,
    };
  });
}

function stateMaker(
  instance: Instance,
  { propositions, definitions }: SimulationOptions,
  warnings: readonly Diagnostic[],
): (state: State) => ModelState {
  const { system: model } = instance;
  const { text, file = "properties" } = aNamedText(definitions ?? "", "definitions");
  const inFile = splitLtlFile(wholeText(file, text)).definitions;
  const reader = instance.formulaReader(
    [inFile, givenDefinitions(propositions)],
    new Diagnostics(),
  );

  const make = (state: State): ModelState => ({
    values: describeState(model, state),
    warnings,
    failedAssertion: failedAssertion(model, state)?.reason,
    successors: () =>
      instance.stepsFrom(state).map((step) =>
        step.fault
          ? {
              step: describeStep(model, step),
              fault: step.fault.describe(model.processes[step.culprit.process].name),
            }
          : { step: describeStep(model, step), next: make(step.next) },
      ),
    evaluate(expression: string): number {
      const value = orFault(() =>
        evaluate(reader.value(wholeText("expression", aText(expression, "expression"))), state),
      );
      if (value instanceof Fault) throw new InputError([{ message: value.describe() }]);
      return value;
    },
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
  return make;
}
