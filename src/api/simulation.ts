import { failedAssertion } from "../evidence/findings.js";
import { describeState, describeStep, describeTransition } from "../evidence/trace.js";
import type {
  Reason,
  Report,
  Trace,
  TraceState,
  TraceStep,
  TraceTransition,
} from "../interfaces/results.js";
import { whyDisabled } from "../languages/dve/disabled.js";
import { stepsFrom } from "../languages/dve/interpreter.js";
import { withPropositions } from "../languages/dve/propositions.js";
import { explainingIdioms } from "../languages/dve/syntax/idioms.js";
import { parseExpression } from "../languages/dve/syntax/parser.js";
import { splitLtlFile } from "../logic/ltl-file.js";
import { evaluate, Fault, initialState, orFault, type State } from "../model/evaluate.js";
import { transitionsOf } from "../model/system.js";
import { Diagnostics } from "../text/diagnostics.js";
import { InputError, type Diagnostic } from "../text/input-error.js";
import { wholeText } from "../text/source.js";
import { aNamedText, aText, readOptions, type NamedText } from "./input/arguments.js";
import { PROPOSITIONS, readResult } from "./input/options.js";
import { givenDefinitions, type PropertyOptions } from "./input/read-properties.js";
import { readSavedResults } from "./input/saved-results.js";
import { internalsOf, type CompiledModel, type Model } from "./load-model.js";
import { follow, modelOfSaved, REPLAY_OPTIONS, type ReplayOptions } from "./replay.js";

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
  const compiled = internalsOf(model);
  return stateMaker(compiled, ...readOptions(options, PROPOSITIONS))(initialState(compiled.model));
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
    const compiled = modelOfSaved(model, result, options);
    const run = follow(compiled.model, result.trace);
    if ("message" in run)
      throw new InputError([
        { message: `step ${run.step} does not fit the model: ${run.message}`, file },
      ]);
    const propositions = { ...result.context?.propositions, ...options.propositions };
    return {
      property: result.property,
      states: run.nodes.map(stateMaker(compiled, { ...options, propositions }, warnings)),
      steps: run.steps.map((step) => describeStep(compiled.model, step)),
      loop: run.loop ?? null,
    };
  });
}

function stateMaker(
  compiled: CompiledModel,
  { propositions, definitions }: SimulationOptions,
  warnings: readonly Diagnostic[],
): (state: State) => ModelState {
  const { model } = compiled;
  const { text, file = "properties" } = aNamedText(definitions ?? "", "definitions");
  const inFile = splitLtlFile(wholeText(file, text)).definitions;
  const resolver = withPropositions(
    compiled,
    [inFile, givenDefinitions(propositions)],
    new Diagnostics(),
  );

  const make = (state: State): ModelState => ({
    values: describeState(model, state),
    warnings,
    failedAssertion: failedAssertion(model, state)?.reason,
    successors: () =>
      stepsFrom(model, state).map((step) =>
        step.fault
          ? {
              step: describeStep(model, step),
              fault: step.fault.describe(model.processes[step.culprit.process].name),
            }
          : { step: describeStep(model, step), next: make(step.next) },
      ),
    evaluate(expression: string): number {
      const value = orFault(() =>
        evaluate(
          explainingIdioms(() =>
            resolver.expression(
              parseExpression(wholeText("expression", aText(expression, "expression"))),
            ),
          ),
          state,
        ),
      );
      if (value instanceof Fault) throw new InputError([{ message: value.describe() }]);
      return value;
    },
    transitions() {
      const enabled = new Set(stepsFrom(model, state).flatMap(({ transitions }) => transitions));
      return model.processes.flatMap(transitionsOf).map((transition) => ({
        ...describeTransition(model, transition),
        whyDisabled: enabled.has(transition) ? undefined : whyDisabled(model, state, transition),
      }));
    },
  });
  return make;
}
