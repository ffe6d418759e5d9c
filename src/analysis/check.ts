import { answer, viewOf } from "./answer.js";
import { internalsOf, type Model } from "./model.js";
import { readProperties, type Property, type PropositionOptions } from "./properties.js";
import { planReduction, type ReductionChoice, type ReductionOptions } from "./reduction-plan.js";
import { FORMAT, type CheckReport, type CheckResult } from "./results.js";
import type { SearchOptions } from "./supervisor.js";

export interface CheckOptions extends SearchOptions, PropositionOptions, ReductionOptions {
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
  const { questions, warnings } = readProperties(compiled, properties, options);
  const results: CheckResult[] = [];
  for (const question of questions) {
    const choose = (): ReductionChoice =>
      planReduction(compiled, viewOf(compiled, question), options);
    const result = await answer(compiled, question, choose, options);
    results.push(result);
    options.onResult?.(result);
  }
  return { format: FORMAT, warnings: [...model.warnings, ...warnings], results };
}
