import type { Expression } from "../dve/expression.js";
import { checkClaim } from "./check-claim.js";
import { badStateTests, checkSafety } from "./check-safety.js";
import { badSignsOf, type Claim } from "./claim.js";
import type { CompiledModel } from "./model.js";
import type { Question } from "./properties.js";
import type { ReductionChoice } from "./reduction-plan.js";
import type { CheckResult } from "./results.js";
import { stopwatch, type SearchOptions } from "./supervisor.js";

/** What of the model a question can see. */
export function viewOf(
  compiled: CompiledModel,
  question: Question,
): { signs: readonly Expression[]; claim?: Claim } {
  if ("claim" in question)
    return { signs: badSignsOf(question.claim, compiled.pool), claim: question.claim };
  return { signs: badStateTests(compiled, question.safety) };
}

/** Preparing the reduction counts towards the time. */
export async function answer(
  compiled: CompiledModel,
  question: Question,
  chooseReduction: () => ReductionChoice,
  options: SearchOptions,
): Promise<CheckResult> {
  const seconds = stopwatch();
  const { plan, whyNot } = chooseReduction();
  const { trace, ...outcome } = await ("claim" in question
    ? checkClaim(compiled, question.claim, plan, options)
    : checkSafety(compiled, question.safety, plan, options));
  const { kind, property } = question;
  return {
    kind,
    property,
    ...outcome,
    seconds: seconds(),
    reduced: plan !== undefined,
    whyNotReduced: whyNot,
    trace,
  };
}
