import { showsValue } from "../evidence/ctl-run.js";
import { faultInProperty, faultInStep } from "../evidence/findings.js";
import { follow } from "../evidence/follow.js";
import { isFair, violates, whatIsUnsafe } from "../evidence/judge.js";
import type { Run } from "../evidence/run.js";
import type { Interpreter, LoadOptions } from "../interfaces/language.js";
import type { Question } from "../interfaces/question.js";
import {
  FORMAT,
  type CheckResult,
  type Replay,
  type ReplayReport,
  type Report,
  type Trace,
} from "../interfaces/results.js";
import { ctlNormaliser, testsOf } from "../logic/ctl/normal-form.js";
import { costOfStep, fractionText, timeOfStep } from "../model/costs.js";
import { InputError } from "../text/input-error.js";
import { withoutPauses } from "../util/pausing.js";
import { aTable, oneOf, readOptions, type NamedText, type Schema } from "./input/arguments.js";
import { internalsOf, reloaded, type LoadedModel, type Model } from "./input/models.js";
import { readResult } from "./input/options.js";
import { readProperties, type Property } from "./input/read-properties.js";
import { readSavedResults, type SavedResult } from "./input/saved-results.js";
import { translated } from "./input/translation.js";

/** These count instead of those that a result was saved with. */
export type ReplayOptions = Pick<LoadOptions, "parameters" | "overflow">;

export const REPLAY_OPTIONS: Schema<ReplayOptions> = {
  parameters: aTable,
  overflow: oneOf("error", "wrap"),
};

/** Confirms each trace of a saved result against a model, which may have changed since. */
export function replay(
  model: Model,
  result: Report | NamedText | string,
  given: ReplayOptions = {},
): ReplayReport {
  const [options, unknown] = readOptions(given, REPLAY_OPTIONS);
  internalsOf(model);
  const { text, file = "result" } = readResult(result);
  const saved = readSavedResults(text, file).filter(({ trace }) => trace);
  if (saved.length === 0)
    throw new InputError([{ message: "there is no trace in it to replay", file }]);
  const replays = saved.map((result): Replay => {
    const findings = confirm(modelOfSaved(model, result, options), result, result.trace as Trace);
    const { kind, property, verdict } = result;
    return { kind, property, verdict, confirmed: !findings.mismatch, ...findings };
  });
  return { format: FORMAT, warnings: [...model.warnings, ...unknown], replays };
}

/** The model with the options that a result was checked with. */
export function modelOfSaved(
  model: Model,
  { context }: SavedResult,
  given: ReplayOptions,
): LoadedModel {
  const overflow = given.overflow ?? context?.overflow ?? "error";
  const parameters = {
    ...(context?.parameters ?? internalsOf(model).options.parameters),
    ...given.parameters,
  };
  return reloaded(model, { overflow, parameters });
}

function confirm(
  model: LoadedModel,
  result: SavedResult,
  trace: Trace,
): Pick<Replay, "mismatch" | "partly"> {
  const run = follow(model, trace);
  if ("message" in run) return { mismatch: run };
  if (result.kind === "mean" || result.kind === "simulation")
    return { mismatch: mismatchOfRun(model, result, run) };
  const question = questionOf(model, { ...result, kind: result.kind });
  const last = run.nodes[run.nodes.length - 1];
  let isShown: boolean;
  let partly: true | undefined;
  if ("safety" in question)
    isShown = whatIsUnsafe(model, question.safety, last)?.verdict === result.verdict;
  else if (result.verdict === "fault") {
    const tests =
      "ctl" in question
        ? testsOf(ctlNormaliser(model.system.pool)(question.ctl))
        : question.claim.atoms;
    isShown = !!(
      faultInStep(model, last) ??
      faultInProperty([...tests, ...question.assumptions.recurring], last)
    );
  } else if ("ctl" in question) {
    const [formula, value] = [
      ctlNormaliser(model.system.pool)(question.ctl),
      result.verdict === "holds",
    ];
    isShown =
      showsValue(formula, value, run) && withoutPauses(isFair(model, question.assumptions, run));
    partly = !showsValue(formula, value, run, false) || undefined;
  } else
    isShown =
      result.verdict === "violated" &&
      withoutPauses(violates(model, question.claim, question.assumptions, run));
  if (isShown) return { partly };
  const what =
    result.verdict === "fault" ? "fault" : result.verdict === "holds" ? "witness" : "violation";
  return { mismatch: { message: `every step fits, but the run no longer shows a ${what}` } };
}

/** Of a run that is evidence of no property. */
function mismatchOfRun(
  model: Interpreter,
  { kind, verdict, value, endsEarly }: SavedResult,
  { nodes, steps, loop }: Run,
): Replay["mismatch"] {
  const last = nodes[nodes.length - 1];
  const unless = (isShown: unknown, problem: string): Replay["mismatch"] =>
    isShown ? undefined : { message: `every step fits, but ${problem}` };
  if (kind === "simulation")
    return unless(
      !endsEarly || whatIsUnsafe(model, { deadlock: true, assertions: true }, last),
      "the run could now go on",
    );
  if (verdict === "fault")
    return unless(faultInStep(model, last), "no step from its end has a fault");
  const cycle = steps.slice(loop ?? steps.length).map((step) => step?.transitions ?? []);
  const cost = costOfStep(cycle.flat());
  const time = cycle.reduce((sum, step) => sum + BigInt(timeOfStep(step)), 0n);
  const mean =
    cost && time > 0n
      ? fractionText({ ...cost, denominator: cost.denominator * time })
      : "undefined";
  return unless(mean === value, `the mean cost of its loop is ${mean}`);
}

function questionOf(
  model: LoadedModel,
  { kind, property, context }: Pick<CheckResult, "kind" | "property" | "context">,
): Question {
  if (kind === "process" && !model.system.property) {
    throw new InputError([
      { message: `the trace is for the property process ${property}, but the model has none` },
    ]);
  }
  const properties: Record<typeof kind, (Property | { kind: "safety" })[]> = {
    ltl: [{ kind: "ltl", formula: property }],
    ctl: [{ kind: "ctl", formula: property }],
    hoa: [{ kind: "hoa", text: context?.hoa ?? "" }],
    invariant: [{ kind: "invariant", formula: property }],
    deadlock: [{ kind: "deadlock" }],
    assertions: [{ kind: "assertions" }],
    safety: [{ kind: "safety" }],
    process: [],
  };
  const { propositions, fairness, fairWhen, endWhen, deadlock } = context ?? {};
  const options = {
    propositions: propositions ?? {},
    fairness: fairness ?? undefined,
    fairWhen: fairWhen ?? [],
    endWhen: endWhen ?? [],
    deadlock,
  };
  return translated(readProperties(model, properties[kind], options).questions[0]);
}
