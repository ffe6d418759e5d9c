import { isTrue, type State } from "../../system/evaluate.js";
import { claimOfFormula, guardedEdges } from "../properties/claim.js";
import { evidenceFor, type EvidenceOptions } from "../evidence/evidence.js";
import { explore } from "../engine/explore.js";
import { automatonView } from "../evidence/automaton-view.js";
import { starvedIn } from "../evidence/fair-runs.js";
import { confirmed, faultInProperty, faultInStep, type Finding } from "../evidence/findings.js";
import type { Target } from "../engine/job.js";
import { doomedAfter, violates } from "../evidence/judge.js";
import { fairnessOf } from "../engine/fair-product.js";
import { monitorOf, type MonitorProgram } from "../engine/monitor.js";
import type { CompiledModel } from "../model.js";
import { outcomeOf, type Outcome } from "./outcome.js";
import type { Assumptions, ClaimQuestion } from "../properties/question.js";
import { searchBy, type Strategy } from "./strategy.js";
import { traceOf, type Run } from "../evidence/trace.js";

import { vacuityInLtl } from "../vacuity/ltl-vacuity.js";
import { RunFinder } from "../vacuity/run-finder.js";

/** The states that the searches for vacuity may visit: so many times those of the check, or at least so many. */
const VACUITY_BUDGET = 20;
const LEAST_VACUITY_BUDGET = 2_000_000;

/** Looks for a fair run of the model that a claim accepts. */
export async function checkClaim(
  compiled: CompiledModel,
  question: ClaimQuestion,
  strategy: Strategy,
  options: EvidenceOptions,
): Promise<Outcome> {
  const { model } = compiled;
  const { claim, assumptions } = question;
  const target = targetOf(compiled, question);
  const edges = guardedEdges(claim, compiled.pool);

  /** A search stops short of a lasso for a fault in an atom, a final state, or another fault. */
  function findingAt(state: State, claimState: number): Finding {
    const inAtom = faultInProperty(
      edges[claimState].map(({ guard }) => guard),
      state,
    );
    if (inAtom) return inAtom;
    if (edges[claimState].some(({ guard, to }) => target.monitor.final[to] && isTrue(guard, state)))
      return { verdict: "violated" };
    return confirmed(faultInStep(model, state) ?? faultInProperty(assumptions.recurring, state));
  }

  const exploration = await searchBy(strategy, target, options);
  const bare = await outcomeOf(exploration, async (found) => {
    const {
      run: whole,
      finding,
      shortest,
    } = await evidenceFor(compiled, target, { found, isShortest: false, findingAt }, options);
    const run = finding.verdict === "violated" ? upToDoom(question, whole) : whole;
    if (finding.verdict === "violated" && !violates(model, claim, assumptions, run))
      confirmed(undefined);
    const starved = starvedIn(model, run);
    return {
      ...finding,
      shortest,
      starved: starved.length > 0 ? starved : undefined,
      automaton: options.showAutomaton ? automatonView(claim, run) : undefined,
      trace: traceOf(model, run, claim.namedAtoms),
    };
  });
  const outcome =
    options.showAutomaton && !bare.trace ? { ...bare, automaton: automatonView(claim) } : bare;
  if (outcome.verdict !== "holds") return outcome;
  const noFairRun = await lacksFairRun(compiled, assumptions, options);
  if (!options.vacuity || !claim.formula) return { ...outcome, noFairRun };
  const budget = Math.max(LEAST_VACUITY_BUDGET, VACUITY_BUDGET * outcome.states);
  const finder = new RunFinder(
    compiled,
    claim.formula,
    { assumptions, plan: exploration.plan, budget },
    options,
  );
  return { ...outcome, noFairRun, ...(await vacuityInLtl(claim.formula, finder)) };
}

async function lacksFairRun(
  compiled: CompiledModel,
  assumptions: Assumptions,
  options: EvidenceOptions,
): Promise<true | undefined> {
  if (assumptions.recurring.length === 0) return undefined;
  // Any run can be made fair to the processes, but none may be able to meet a state formula.
  const anyRun = targetOf(compiled, {
    claim: claimOfFormula({ kind: "constant", value: false }),
    assumptions,
  });
  const fair = await explore(anyRun, undefined, options);
  return fair.found || fair.cutShort ? undefined : true;
}

function targetOf(
  compiled: CompiledModel,
  { claim, assumptions }: ClaimQuestion,
): Target & { monitor: MonitorProgram } {
  const { program } = compiled;
  // A finite path proves nothing if it may have no fair continuation.
  const monitor = monitorOf(
    claim,
    compiled,
    claim.formula !== undefined && assumptions.recurring.length === 0,
  );
  return {
    program,
    goals: { deadlock: false, fault: true },
    monitor,
    fairness: fairnessOf(assumptions, program.layout),
  };
}

/** A violation that a finite path proves is shown as that path. */
function upToDoom({ claim, assumptions }: ClaimQuestion, run: Run): Run {
  const length = assumptions.recurring.length === 0 ? doomedAfter(claim, run) : undefined;
  return length === undefined
    ? run
    : { nodes: run.nodes.slice(0, length), steps: run.steps.slice(0, length - 1) };
}
