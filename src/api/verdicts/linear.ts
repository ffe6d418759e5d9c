import { claimOf } from "../../automata/claim-source.js";
import { automatonView } from "../../evidence/automaton-view.js";
import { claimEvidence, safetyEvidence } from "../../evidence/counterexample.js";
import type { Engine, EngineOptions } from "../../interfaces/engine.js";
import type { Instance } from "../../interfaces/language.js";
import type { Assumptions, LinearProperty } from "../../interfaces/question.js";
import { vacuityInLtl } from "../../logic/vacuity/ltl-vacuity.js";
import type { System } from "../../model/system.js";
import { outcomeOf, type Outcome, type VerdictOptions } from "./outcome.js";

/** The verdict on a property that a single run can violate, from what an engine has answered. */
export async function linearOutcome(
  model: Instance,
  property: LinearProperty,
  answer: Awaited<ReturnType<Engine["findViolation"]>>,
  engine: Engine,
  options: VerdictOptions,
): Promise<Outcome> {
  const found = await outcomeOf(
    answer,
    (run) =>
      "claim" in property
        ? claimEvidence(model, property, run, options.showAutomaton)
        : safetyEvidence(model, property.safety, run),
    options,
  );
  if (found.trace)
    return { ...found, shortest: options.shortest ? answer.run?.isShortened !== false : undefined };
  if (!("claim" in property)) return found;

  const { claim, assumptions } = property;
  const outcome = { ...found, automaton: options.showAutomaton ? automatonView(claim) : undefined };
  if (outcome.verdict !== "holds") return outcome;
  const noFairRun = (await lacksFairRun(model.system, assumptions, engine, options)) || undefined;
  if (!options.vacuity || !claim.formula || !answer.runFinder) return { ...outcome, noFairRun };
  return { ...outcome, noFairRun, ...(await vacuityInLtl(claim.formula, answer.runFinder())) };
}

/** Any run can be made fair to the processes, but none may be able to meet a state formula. */
async function lacksFairRun(
  system: System,
  assumptions: Assumptions,
  engine: Engine,
  options: EngineOptions,
): Promise<boolean> {
  if (assumptions.recurring.length === 0) return false;
  const claim = claimOf({ formula: { kind: "constant", value: false } });
  const { run, cutShort } = await engine.findViolation(
    system,
    { claim, assumptions },
    { ...options, skipsTrace: true },
  );
  return !run && !cutShort;
}
