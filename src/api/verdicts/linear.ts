import { claimOf } from "../../automata/claim-source.js";
import { automatonView } from "../../evidence/automaton-view.js";
import {
  claimEvidence,
  ltlEvidence,
  safetyEvidence,
  type Evidence,
} from "../../evidence/counterexample.js";
import type { Semantics } from "../../evidence/semantics.js";
import type { Checker, EngineOptions, LinearAnswer, RawRun } from "../../interfaces/engine.js";
import type {
  Assumptions,
  Heading,
  LinearProperty,
  LtlQuestion,
} from "../../interfaces/question.js";
import { showFormula } from "../../logic/formula.js";
import { findingsOf } from "../../logic/vacuity/findings.js";
import { vacuityInLtl } from "../../logic/vacuity/ltl-vacuity.js";
import type { Pausing } from "../../util/pausing.js";
import { initialStatesOf, outcomeOf, type Outcome, type VerdictOptions } from "./outcome.js";

/** The verdict on a property that a single run can violate, from what an engine has answered. */
export async function linearOutcome(
  model: Semantics,
  property: (LinearProperty | LtlQuestion) & Pick<Heading, "show">,
  answer: LinearAnswer,
  engine: Checker,
  options: VerdictOptions,
): Promise<Outcome> {
  function examine(run: RawRun): Pausing<Evidence> {
    if ("ltl" in property) return ltlEvidence(model, property, run);
    return "claim" in property
      ? claimEvidence(model, property, run, options.showAutomaton)
      : safetyEvidence(model, property.safety, run);
  }
  const found = await outcomeOf(answer, examine, options);
  const { initialShare, ...remarks } = answer.remarks ?? {};
  if (found.trace)
    return {
      ...found,
      initialStates:
        found.verdict === "violated" ? initialStatesOf(model, initialShare) : undefined,
      shortest: options.shortest ? answer.run?.isShortened !== false : undefined,
    };

  const claim = "claim" in property ? property.claim : undefined;
  const outcome = {
    ...found,
    automaton: claim && options.showAutomaton ? automatonView(claim) : undefined,
  };
  if (outcome.verdict !== "holds") return outcome;
  if ("claim" in property && (await lacksFairRun(property.assumptions, engine, options)))
    remarks.noFairRun = true;
  const formula = "ltl" in property ? property.ltl : claim?.formula;
  if (!options.vacuity || !formula || !answer.runFinder) return { ...outcome, ...remarks };
  const vacuity = findingsOf(
    await vacuityInLtl(formula, answer.runFinder()),
    property.show ?? showFormula,
  );
  return { ...outcome, ...remarks, ...vacuity };
}

/** Any run can be made fair to the processes, but none may be able to meet a state formula. */
export async function lacksFairRun(
  assumptions: Assumptions,
  engine: Checker,
  options: EngineOptions,
): Promise<boolean> {
  if (assumptions.recurring.length === 0) return false;
  const claim = claimOf({ formula: { kind: "constant", value: false } });
  const { run, cutShort } = await engine.findViolation(
    { claim, assumptions },
    { ...options, skipsTrace: true },
  );
  return !run && !cutShort;
}
