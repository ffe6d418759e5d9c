import { InputError } from "../dve/input-error.js";
import { answer, viewOf } from "./answer.js";
import { refuseCombination, refuseOnCluster, warningsOfOneThread } from "./combinations.js";
import type { EvidenceOptions } from "./evidence/evidence.js";
import { internalsOf, type CompiledModel, type Model } from "./model.js";
import {
  readProperties,
  type Property,
  type PropertyOptions,
} from "./properties/read-properties.js";
import type { Question } from "./properties/question.js";
import { planReduction, type ReductionChoice, type ReductionOptions } from "./reduction-plan.js";
import { FORMAT, type CheckReport, type CheckResult } from "./results.js";

export interface CheckOptions extends EvidenceOptions, PropertyOptions, ReductionOptions {
  /** Called with each result as soon as it is known. */
  readonly onResult?: (result: CheckResult) => void;
}

/**
 * Gives each property a verdict. With none, checks the model's property process if it has one, and
 * else that no deadlock, failed assertion or fault is reachable.
 */
export async function check(
  model: Model,
  properties: readonly Property[] = [],
  options: CheckOptions = {},
): Promise<CheckReport> {
  const compiled = internalsOf(model);
  const fairness = options.fairness ?? options.fairWhen?.length;
  refuseCombination(
    { fairness },
    { "a bitstate store": options.store === "bitstate", "a shortest trace": options.shortest },
  );
  const { questions, warnings } = readProperties(compiled, properties, options);
  const ctl = questions.some(({ kind }) => kind === "ctl");
  refuseCombination(
    { CTL: ctl, vacuity: options.vacuity },
    { "a bitstate store": options.store === "bitstate" },
  );
  refuseCombination({ CTL: ctl }, { "a shortest trace": options.shortest });
  if (options.vacuity && !ctl && !questions.some(({ kind }) => kind === "ltl"))
    throw new InputError([
      { message: "vacuity applies to LTL and CTL formulas, and none is being checked" },
    ]);
  refuseOnCluster(options, {
    fairness,
    CTL: ctl,
    vacuity: options.vacuity,
    "a shortest trace": options.shortest,
  });
  const results: CheckResult[] = [];
  for (const question of questions) {
    const choose = (): ReductionChoice =>
      planReduction(compiled, viewOf(compiled, question), options);
    const result =
      (await glance(compiled, question, options)) ??
      (await answer(compiled, question, choose, options));
    results.push(result);
    options.onResult?.(result);
  }
  return {
    format: FORMAT,
    warnings: [
      ...model.warnings,
      ...warnings,
      ...warningsOfOneThread(options, { fairness, CTL: ctl }),
    ],
    results,
  };
}

/** With more actions than this, preparing a reduction takes longer than a glance. */
const FEW_ACTIONS = 32;
const STATES_IN_A_GLANCE = 30_000;

/** A brief search without reduction, which finds most mistakes sooner and by a shorter trace. */
async function glance(
  compiled: CompiledModel,
  question: Question,
  options: CheckOptions,
): Promise<CheckResult | undefined> {
  if (
    options.reduction === "none" ||
    options.store === "bitstate" ||
    options.shortest ||
    options.cluster ||
    "ctl" in question ||
    viewOf(compiled, question).isFair ||
    compiled.program.actions.length <= FEW_ACTIONS
  )
    return undefined;
  const maxStates = Math.min(STATES_IN_A_GLANCE, options.maxStates ?? Infinity);
  const result = await answer(compiled, question, () => ({}), {
    ...options,
    maxStates,
    threads: 1,
    vacuity: false,
  });
  return result.trace ? result : undefined;
}
