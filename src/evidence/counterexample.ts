// From an engine's raw run to the evidence of a result: replayed, judged and named.

import { guardedEdges } from "../automata/claim.js";
import type { RawRun } from "../interfaces/engine.js";
import type { Instance, Interpreter } from "../interfaces/language.js";
import { finalStatesOf, type ClaimQuestion, type SafetyProperty } from "../interfaces/question.js";
import type { CheckResult, Trace } from "../interfaces/results.js";
import type { Atom } from "../logic/formula.js";
import { isTrue } from "../model/evaluate.js";
import type { Expression } from "../model/expression.js";
import type { Pausing } from "../util/pausing.js";
import { automatonView } from "./automaton-view.js";
import { traceOf } from "./describe.js";
import { starvedIn } from "./fair-runs.js";
import { blockedIn, confirmed, faultInProperty, faultInStep, type Finding } from "./findings.js";
import { badPrefixLength, violates, whatIsUnsafe } from "./judge.js";
import { confirmRun, type Run } from "./run.js";

export type Evidence = Pick<
  CheckResult,
  "verdict" | "reason" | "trace" | "starved" | "blocked" | "automaton"
>;

export function* safetyEvidence(
  model: Instance,
  property: SafetyProperty,
  raw: RawRun,
): Pausing<Evidence> {
  const run = yield* confirmRun(model, raw);
  const last = run.nodes[run.nodes.length - 1];
  const finding = confirmed(whatIsUnsafe(model, property, last));
  const isDeadlock =
    finding.verdict === "violated" && !whatIsUnsafe(model, { ...property, deadlock: false }, last);
  const blocked = isDeadlock ? blockedIn(model, last) : undefined;
  return { ...finding, blocked, trace: yield* traceOf(model.system, run, property.atoms) };
}

export function* claimEvidence(
  model: Instance,
  question: ClaimQuestion,
  raw: RawRun,
  showAutomaton?: boolean,
): Pausing<Evidence> {
  const { claim, assumptions } = question;
  const finding: Finding =
    raw.loop === undefined ? findingAtEnd(model, question, raw) : { verdict: "violated" };
  const whole = yield* confirmRun(model, raw);
  const run = finding.verdict === "violated" ? badPrefixOf(question, whole) : whole;
  yield;
  if (finding.verdict === "violated" && !(yield* violates(model, claim, assumptions, run)))
    confirmed(undefined);
  const starved = yield* starvedIn(model, run);
  return {
    ...finding,
    blocked: run.loop === undefined ? undefined : blockedIn(model, run.nodes[run.loop]),
    starved: starved.length > 0 ? starved : undefined,
    automaton: showAutomaton ? automatonView(claim, run) : undefined,
    trace: yield* traceOf(model.system, run, claim.namedAtoms),
  };
}

/** Of a run that ends at a fault: in a step, or else in one of the `tests`. */
export function* faultEvidence(
  model: Interpreter,
  raw: RawRun,
  tests: readonly Expression[],
  atoms?: readonly Atom[],
): Pausing<Finding & { trace: Trace }> {
  const run = yield* confirmRun(model, raw);
  const last = run.nodes[run.nodes.length - 1];
  const finding = confirmed(faultInStep(model, last) ?? faultInProperty(tests, last));
  return { ...finding, trace: yield* traceOf(model.system, run, atoms) };
}

/** A search stops short of a lasso for a fault in an atom, a final state, or another fault. */
function findingAtEnd(
  model: Interpreter,
  question: ClaimQuestion,
  { nodes, claimStates }: RawRun,
): Finding {
  const state = nodes[nodes.length - 1];
  const edges = guardedEdges(question.claim, model.system.pool)[claimStates?.at(-1) ?? 0];
  const inAtom = faultInProperty(
    edges.map(({ guard }) => guard),
    state,
  );
  if (inAtom) return inAtom;
  const final = finalStatesOf(question);
  if (edges.some(({ guard, to }) => final[to] && isTrue(guard, state)))
    return { verdict: "violated" };
  return confirmed(
    faultInStep(model, state) ?? faultInProperty(question.assumptions.recurring, state),
  );
}

/** A violation that a finite path proves is shown as that path. */
function badPrefixOf({ claim, assumptions }: ClaimQuestion, run: Run): Run {
  const length = assumptions.recurring.length === 0 ? badPrefixLength(claim, run) : undefined;
  return length === undefined
    ? run
    : { nodes: run.nodes.slice(0, length), steps: run.steps.slice(0, length - 1) };
}
