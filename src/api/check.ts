import type { EvidenceOptions } from "../evidence/evidence.js";
import {
  planReduction,
  type ReductionChoice,
  type ReductionOptions,
} from "../explicit/reduction/plan.js";
import type { Question, Untranslated } from "../interfaces/question.js";
import { FORMAT, type CheckReport, type CheckResult } from "../interfaces/results.js";
import { diagnostic } from "../text/diagnostics.js";
import { InputError, type Diagnostic } from "../text/input-error.js";
import type { Position } from "../text/source.js";
import {
  aFlag,
  aFunction,
  aText,
  listOf,
  oneOf,
  readOptions,
  type Schema,
} from "./input/arguments.js";
import { PROPOSITIONS, readPropertyList, REDUCTION, SEARCH } from "./input/options.js";
import {
  readProperties,
  translateAll,
  type Property,
  type PropertyOptions,
} from "./input/read-properties.js";
import { internalsOf, type CompiledModel, type Model } from "./load-model.js";
import {
  idleOption,
  refuseCombination,
  refuseOnCluster,
  warningsOfOneThread,
} from "./registry/support.js";
import { answer, viewOf } from "./verdicts/answer.js";

export interface CheckOptions
  extends EvidenceOptions, Omit<PropertyOptions, "fairness">, ReductionOptions {
  /** Only runs that are fair to every process count. */
  readonly fairness?: "weak" | "strong" | "none";
  /** Called with each result as soon as it is known. */
  readonly onResult?: (result: CheckResult) => void;
}

const OPTIONS: Schema<CheckOptions> = {
  ...SEARCH,
  ...PROPOSITIONS,
  ...REDUCTION,
  fairness: oneOf("weak", "strong", "none"),
  fairWhen: listOf(aText),
  endWhen: listOf(aText),
  deadlock: aFlag,
  shortest: aFlag,
  showAutomaton: aFlag,
  vacuity: aFlag,
  onResult: aFunction,
};

/**
 * Gives each property a verdict. With none, checks the model's property process if it has one, and
 * else that no deadlock, failed assertion or fault is reachable.
 */
export async function check(
  model: Model,
  givenProperties: readonly Property[] = [],
  givenOptions: CheckOptions = {},
): Promise<CheckReport> {
  const compiled = internalsOf(model);
  const [properties, unknownFields] = readPropertyList(givenProperties);
  const [{ fairness, ...others }, unknown] = readOptions(givenOptions, OPTIONS);
  const options = { ...others, fairness: fairness === "none" ? undefined : fairness };
  const { questions, warnings } = readProperties(compiled, properties, options);
  const idle = [...vetOptions(questions, options), ...uncheckedAssertions(compiled, questions)];
  const results: CheckResult[] = [];
  for (const question of await translateAll(questions, options.signal)) {
    const chooseReduction = (): Promise<ReductionChoice> =>
      planReduction(compiled, viewOf(compiled, question as Question), options);
    const result = await answer(
      compiled,
      question,
      { chooseReduction, presearches: true },
      options,
    );
    results.push(result);
    options.onResult?.(result);
  }
  return {
    format: FORMAT,
    warnings: [...model.warnings, ...unknownFields, ...unknown, ...warnings, ...idle],
    results,
  };
}

/** Refuses the options that cannot work, and warns of those that will do nothing. */
function vetOptions(
  questions: readonly (Question | Untranslated)[],
  options: CheckOptions,
): Diagnostic[] {
  const { vacuity, shortest, store, assumeStutterInvariant } = options;
  const asks = (kind: Question["kind"]): boolean =>
    questions.some((question) => question.kind === kind);
  const onOneThread = { fairness: options.fairness ?? options.fairWhen?.length, CTL: asks("ctl") };
  refuseCombination({ ...onOneThread, vacuity }, { "a bitstate store": store === "bitstate" });
  refuseCombination(onOneThread, { "a shortest trace": shortest });
  refuseOnCluster(options, { ...onOneThread, vacuity, "a shortest trace": shortest });
  if (vacuity && !asks("ltl") && !asks("ctl"))
    throw new InputError([
      { message: "vacuity applies to LTL and CTL formulas, and none is being checked" },
    ]);
  const idle = {
    "stutter invariance matters only for the reduction of LTL formulas and automata":
      assumeStutterInvariant &&
      (options.reduction === "none" || !(asks("ltl") || asks("hoa") || asks("process"))),
    "an end condition matters only where deadlocks are checked":
      options.endWhen?.length &&
      !questions.some((question) => "safety" in question && question.safety.deadlock),
    "deadlocks can be left out only of a check with no property":
      options.deadlock === false && !asks("safety"),
    "deadlocks are checked only as a property, or with no property":
      options.deadlock && !asks("safety") && !asks("deadlock"),
  };
  return [
    ...warningsOfOneThread(options, { ...onOneThread, "a bitstate search": store === "bitstate" }),
    ...Object.entries(idle).flatMap(([message, applies]) => (applies ? idleOption(message) : [])),
  ];
}

function uncheckedAssertions(
  { model, places }: CompiledModel,
  questions: readonly (Question | Untranslated)[],
): Diagnostic[] {
  const assertions = model.processes.flatMap(({ locations }) =>
    locations.flatMap((each) => each.assertions),
  );
  if (!questions.some((question) => "safety" in question && question.safety.assertions)) {
    const message = `the model's assertions are not checked together with a property; add --assertions`;
    return assertions.slice(0, 1).map((first) => ({
      ...diagnostic(places.get(first) as Position, message),
      code: "unchecked-assertions",
    }));
  }
  const isIdle = assertions.length === 0 && questions.some(({ kind }) => kind === "assertions");
  return isIdle ? [idleOption("the model has no assertions")] : [];
}
