import { checkClaim } from "./check-claim.js";
import { checkSafety } from "./check-safety.js";
import { internalsOf, type Model } from "./model.js";
import { readProperties, type Property, type PropositionOptions } from "./properties.js";
import { FORMAT, type CheckReport, type CheckResult } from "./results.js";
import { stopwatch, type SearchOptions } from "./supervisor.js";

export interface CheckOptions extends SearchOptions, PropositionOptions {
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
    const seconds = stopwatch();
    const { trace, ...outcome } = await ("claim" in question
      ? checkClaim(compiled, question.claim, options)
      : checkSafety(compiled, question.safety, options));
    const result = {
      kind: question.kind,
      property: question.property,
      ...outcome,
      seconds: seconds(),
      trace,
    };
    results.push(result);
    options.onResult?.(result);
  }
  return { format: FORMAT, warnings: [...model.warnings, ...warnings], results };
}
