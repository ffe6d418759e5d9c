import { badLiteralsOf } from "../../automata/claim.js";
import type { EvidenceOptions } from "../../evidence/evidence.js";
import { interruptionOf, stopwatch } from "../../explicit/job/supervisor.js";
import type { Strategy } from "../../explicit/presearch.js";
import type { View } from "../../explicit/reduction/plan.js";
import { assumesFairness, type Question, type Untranslated } from "../../interfaces/question.js";
import type { CheckResult } from "../../interfaces/results.js";
import { parametersIn, type CompiledModel } from "../load-model.js";
import { checkClaim } from "./claim.js";
import { checkCtl } from "./ctl.js";
import type { Outcome } from "./outcome.js";
import { badStateTests, checkSafety } from "./safety.js";

/** What of the model a question can see. */
export function viewOf(compiled: CompiledModel, question: Question): View {
  if ("claim" in question)
    return {
      literals: badLiteralsOf(question.claim, compiled.pool),
      claim: question.claim,
      isFair: assumesFairness(question.assumptions),
    };
  if ("ctl" in question) return { literals: [], isBranching: true };
  return { literals: badStateTests(compiled, question.safety) };
}

/** Preparing the reduction counts towards the time. */
export async function answer(
  compiled: CompiledModel,
  question: Question | Untranslated,
  strategy: Strategy,
  options: EvidenceOptions,
): Promise<CheckResult> {
  const seconds = stopwatch();

  const { trace, ...outcome } = await ("source" in question
    ? stopped(options)
    : "claim" in question
      ? checkClaim(compiled, question, strategy, options)
      : "ctl" in question
        ? checkCtl(compiled, question, strategy, options)
        : checkSafety(compiled, question.safety, strategy, options));
  const { kind, property } = question;
  return {
    kind,
    property,
    ...outcome,
    seconds: seconds(),

    context: {
      ...question.context,
      overflow: compiled.model.overflow === "wrap" ? "wrap" : undefined,
      parameters: parametersIn(compiled),
    },
    trace,
  };
}

/** Before its automaton was made. */
function stopped({ signal, store = "fast" }: EvidenceOptions): Outcome {
  const facts = { states: 0, transitions: 0, store, threads: 1, reduced: false };
  return { verdict: "unknown", reason: interruptionOf(signal), ...facts, trace: null };
}
