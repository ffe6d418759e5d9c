import { withinLimits } from "../../automata/claim-source.js";
import { automatonOfPath } from "../../automata/path-automaton.js";
import { faultEvidence, type Evidence } from "../../evidence/counterexample.js";
import { showsValue } from "../../evidence/ctl-run.js";
import { hintsOf } from "../../evidence/fair-runs.js";
import { confirmed } from "../../evidence/findings.js";
import { isFair } from "../../evidence/judge.js";
import type { Run } from "../../evidence/run.js";
import type { Semantics } from "../../evidence/semantics.js";
import { traceOf } from "../../evidence/trace.js";
import { runPausing } from "../../host/within-limits.js";
import { LassoStaysOpen, type Checker, type EngineSets } from "../../interfaces/engine.js";
import { testsOfAssumptions, type CtlQuestion, type Heading } from "../../interfaces/question.js";
import { Labelling } from "../../logic/ctl/labelling.js";
import { ctlNormaliser, partsOfCtl, testsOf, type Ctl } from "../../logic/ctl/normal-form.js";
import { FaultAt } from "../../logic/ctl/state-sets.js";
import { Witness } from "../../logic/ctl/witness.js";
import { atomsOf, showFormula, type Formula } from "../../logic/formula.js";
import { TooLarge } from "../../logic/labels.js";
import { vacuityInCtl } from "../../logic/vacuity/ctl-vacuity.js";
import { findingsOf } from "../../logic/vacuity/findings.js";
import type { Pausing } from "../../util/pausing.js";
import { methodOf } from "../registry/engines.js";
import { initialStatesOf, outcomeOf, type Outcome, type VerdictOptions } from "./outcome.js";

type Judgement = Evidence & Pick<Outcome, "noFairRun" | "initialStates" | "value">;

/** Labels all reachable states. A fault anywhere is the verdict. */
export async function ctlOutcome(
  model: Semantics,
  question: CtlQuestion & Pick<Heading, "show">,
  engine: Checker,
  options: VerdictOptions,
): Promise<Outcome> {
  const { ctl: formula, assumptions, distance, show = showFormula } = question;
  const normalise = ctlNormaliser(model.pool);
  for (const part of partsOfCtl(normalise(formula)))
    if (part.kind === "E") withinLimits(undefined, () => automatonOfPath(part));
  const answer = await methodOf(engine, "stateSets", "CTL")(question, options);
  const searched = await outcomeOf(
    answer,
    (run) =>
      faultEvidence(model, run, testsOfAssumptions(assumptions, model.pool), atomsOf(formula)),
    options,
  );
  // So far, "holds" says only that all states are known and none has a fault.
  if (searched.verdict !== "holds") return searched;

  const sets = answer.sets as EngineSets;
  const perform = sets.perform?.bind(sets) ?? ((work) => runPausing(work, options));
  const labelling = new Labelling(sets);
  const { result, cutShort } = await perform(judge(model, question, normalise, labelling, sets));
  if (!result) return { ...searched, verdict: "unknown", reason: cutShort };
  if (result.verdict !== "holds" || !options.vacuity || distance) return { ...searched, ...result };
  const holds = async (variant: Formula): Promise<boolean | undefined> =>
    (await perform(valueOf(normalise(variant), labelling))).result;
  return { ...searched, ...result, ...findingsOf(await vacuityInCtl(formula, holds), show) };
}

/** Nothing, if an atom has a fault or an automaton is too large. */
function* valueOf(
  formula: Ctl,
  labelling: Labelling<unknown, unknown>,
): Pausing<boolean | undefined> {
  try {
    return (yield* labelling.refutationOf(formula)) === undefined;
  } catch (error) {
    if (error instanceof FaultAt || error instanceof TooLarge) return undefined;
    throw error;
  }
}

function* judge(
  model: Semantics,
  { ctl, assumptions, distance }: CtlQuestion,
  normalise: (formula: Formula) => Ctl,
  labelling: Labelling<unknown, unknown>,
  sets: EngineSets,
): Pausing<Judgement> {
  const formula = normalise(ctl);
  const parts = distance ? [normalise(distance.from), normalise(distance.to)] : [formula];
  try {
    for (const test of [...assumptions.recurring, ...parts.flatMap(testsOf)])
      yield* labelling.statesWhere(test);
  } catch (error) {
    if (!(error instanceof FaultAt)) throw error;
    return yield* faultEvidence(model, yield* sets.runOf(error.path), [error.test], atomsOf(ctl));
  }

  const noFairRun = sets.initialIn(yield* labelling.fairStates()) === undefined || undefined;
  if (distance && sets.distance) {
    const [from, to] = [yield* labelling.statesOf(parts[0]), yield* labelling.statesOf(parts[1])];
    return {
      verdict: "holds",
      value: yield* sets.distance(distance.isLeast, from, to),
      noFairRun,
      trace: null,
    };
  }
  const refutation = yield* labelling.refutationOf(formula);
  const holds = refutation === undefined;
  const verdict = holds ? "holds" : "violated";
  const share = holds
    ? undefined
    : sets.initialShareOf?.(sets.not(yield* labelling.statesOf(formula)));
  const initialStates = initialStatesOf(model, share && (yield* share));
  const start = refutation ?? sets.initialIn(sets.all);
  if (start === undefined) return { verdict, noFairRun, trace: null };
  const witness = new Witness(labelling, (yield* labelling.nearestToGoal(formula, holds)) ?? start);
  if (!(yield* witness.follow(formula)) && (holds || (formula.kind !== "state" && !initialStates)))
    return {
      verdict,
      noFairRun,
      reason: holds ? undefined : { message: "no single run can show this" },
      trace: null,
    };

  let run: Run;
  try {
    run = yield* model.confirm(yield* sets.runOf(witness.path));
  } catch (error) {
    if (holds && error instanceof LassoStaysOpen && !error.isWorthAWitness)
      return { verdict, trace: null };
    throw error;
  }
  if (!showsValue(formula, holds, run) || !(yield* isFair(model, assumptions, run)))
    confirmed(undefined);

  return {
    verdict,
    noFairRun,
    initialStates,
    ...(!holds && hintsOf(yield* model.starvedIn(run))),
    trace: yield* traceOf(model, run, atomsOf(ctl)),
  };
}
