import { faultEvidence, type Evidence } from "../../evidence/counterexample.js";
import { showsValue } from "../../evidence/ctl-run.js";
import { traceOf } from "../../evidence/describe.js";
import { starvedIn } from "../../evidence/fair-runs.js";
import { confirmed } from "../../evidence/findings.js";
import { isFair } from "../../evidence/judge.js";
import { confirmRun } from "../../evidence/run.js";
import { runPausing } from "../../host/within-limits.js";
import type { Engine, EngineSets } from "../../interfaces/engine.js";
import type { Instance, Interpreter } from "../../interfaces/language.js";
import type { CtlQuestion } from "../../interfaces/question.js";
import { Labelling } from "../../logic/ctl/labelling.js";
import { ctlNormaliser, testsOf, type Ctl } from "../../logic/ctl/normal-form.js";
import { FaultAt } from "../../logic/ctl/state-sets.js";
import { Witness } from "../../logic/ctl/witness.js";
import { atomsOf, type Formula } from "../../logic/formula.js";
import { vacuityInCtl } from "../../logic/vacuity/ctl-vacuity.js";
import type { Pausing } from "../../util/pausing.js";
import { methodOf } from "../registry/engines.js";
import { outcomeOf, type Outcome, type VerdictOptions } from "./outcome.js";

/** Labels all reachable states. A deadlock repeats for ever, and a fault anywhere is the verdict. */
export async function ctlOutcome(
  model: Instance,
  question: CtlQuestion,
  engine: Engine,
  options: VerdictOptions,
): Promise<Outcome> {
  const { ctl: formula } = question;
  const answer = await methodOf(engine, "stateSets", "CTL")(model.system, question, options);
  const searched = await outcomeOf(
    answer,
    (run) => faultEvidence(model, run, [], atomsOf(formula)),
    options,
  );
  // So far, "holds" says only that all states are known and none has a fault.
  if (searched.verdict !== "holds") return searched;

  const sets = answer.sets as EngineSets;
  const labelling = new Labelling(sets);
  const normalise = ctlNormaliser(model.system.pool);
  const { result, cutShort } = await runPausing(
    judge(model, question, normalise(formula), labelling, sets),
    options,
  );
  if (!result) return { ...searched, verdict: "unknown", reason: cutShort };
  if (result.verdict !== "holds" || !options.vacuity) return { ...searched, ...result };
  const holds = async (variant: Formula): Promise<boolean | undefined> =>
    (await runPausing(valueOf(normalise(variant), labelling), options)).result;
  return { ...searched, ...result, ...(await vacuityInCtl(formula, holds)) };
}

/** Nothing, if an atom has a fault. */
function* valueOf(
  formula: Ctl,
  labelling: Labelling<unknown, unknown>,
): Pausing<boolean | undefined> {
  try {
    return (yield* labelling.refutationOf(formula)) === undefined;
  } catch (error) {
    if (error instanceof FaultAt) return undefined;
    throw error;
  }
}

function* judge(
  model: Interpreter,
  { ctl, assumptions }: CtlQuestion,
  formula: Ctl,
  labelling: Labelling<unknown, unknown>,
  sets: EngineSets,
): Pausing<Evidence & Pick<Outcome, "noFairRun">> {
  try {
    for (const test of [...assumptions.recurring, ...testsOf(formula)])
      yield* labelling.statesWhere(test);
  } catch (error) {
    if (!(error instanceof FaultAt)) throw error;
    return yield* faultEvidence(model, yield* sets.runOf(error.path), [error.test], atomsOf(ctl));
  }

  const refutation = yield* labelling.refutationOf(formula);
  const holds = refutation === undefined;
  const verdict = holds ? "holds" : "violated";
  const noFairRun = sets.initialIn(yield* labelling.fairStates()) === undefined || undefined;
  const witness = new Witness(labelling, refutation ?? sets.initialIn(sets.all));
  if (!(yield* witness.follow(formula)) && (holds || formula.kind !== "state"))
    return {
      verdict,
      noFairRun,
      reason: holds ? undefined : { message: "no single run can show this" },
      trace: null,
    };

  const run = yield* confirmRun(model, yield* sets.runOf(witness.path));
  if (!showsValue(formula, holds, run) || !(yield* isFair(model, assumptions, run)))
    confirmed(undefined);
  const starved = holds ? [] : yield* starvedIn(model, run);
  return {
    verdict,
    noFairRun,
    starved: starved.length > 0 ? starved : undefined,
    trace: yield* traceOf(model.system, run, atomsOf(ctl)),
  };
}
