import { claimOf, guardedEdges } from "../../automata/claim.js";
import { automatonView } from "../../evidence/automaton-view.js";
import { evidenceFor, runOf, type EvidenceOptions } from "../../evidence/evidence.js";
import { starvedIn } from "../../evidence/fair-runs.js";
import {
  blockedIn,
  confirmed,
  faultInProperty,
  faultInStep,
  type Finding,
} from "../../evidence/findings.js";
import { badPrefixLength, violates } from "../../evidence/judge.js";
import { traceOf, type Run } from "../../evidence/trace.js";
import { explore } from "../../explicit/explore.js";
import type { Target } from "../../explicit/job/assemble.js";
import type { Discovery } from "../../explicit/job/exploration.js";
import { searchBy, type Strategy } from "../../explicit/presearch.js";
import { fairnessOf } from "../../explicit/product/fair-product.js";
import { monitorOf, type MonitorProgram } from "../../explicit/product/monitor.js";
import { RunFinder } from "../../explicit/run-finder.js";
import { buildTrace } from "../../host/within-limits.js";
import type { Assumptions, ClaimQuestion } from "../../interfaces/question.js";
import { vacuityInLtl } from "../../logic/vacuity/ltl-vacuity.js";
import { isTrue, type State } from "../../model/evaluate.js";
import type { Pausing } from "../../util/pausing.js";
import type { CompiledModel } from "../load-model.js";
import { outcomeOf, type Evidence, type Outcome } from "./outcome.js";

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

  function* evidence(found: Discovery, finding: Finding, shortest?: boolean): Pausing<Evidence> {
    const whole = yield* runOf(compiled, found);
    const run = finding.verdict === "violated" ? badPrefixOf(question, whole) : whole;
    yield;
    if (finding.verdict === "violated" && !(yield* violates(model, claim, assumptions, run)))
      confirmed(undefined);
    const starved = yield* starvedIn(model, run);
    return {
      ...finding,
      shortest,
      blocked: run.loop === undefined ? undefined : blockedIn(model, run.nodes[run.loop]),
      starved: starved.length > 0 ? starved : undefined,
      automaton: options.showAutomaton ? automatonView(claim, run) : undefined,
      trace: yield* traceOf(model, run, claim.namedAtoms),
    };
  }

  const exploration = await searchBy(strategy, target, options);
  const bare = await outcomeOf(exploration, async (first) => {
    const lead = { found: first, isShortest: false, findingAt };
    const { found, finding, shortest } = await evidenceFor(compiled, target, lead, options);
    return buildTrace(evidence(found, finding, shortest), options);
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
    claim: claimOf({ formula: { kind: "constant", value: false } }),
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
function badPrefixOf({ claim, assumptions }: ClaimQuestion, run: Run): Run {
  const length = assumptions.recurring.length === 0 ? badPrefixLength(claim, run) : undefined;
  return length === undefined
    ? run
    : { nodes: run.nodes.slice(0, length), steps: run.steps.slice(0, length - 1) };
}
