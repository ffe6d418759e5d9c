import { evidenceFor, runOf, type EvidenceOptions } from "../../evidence/evidence.js";
import { blockedIn, confirmed, deadlock, type Finding } from "../../evidence/findings.js";
import { whatIsUnsafe } from "../../evidence/judge.js";
import { traceOf } from "../../evidence/trace.js";
import { unpack } from "../../explicit/compiler/layout.js";
import { compileObserver } from "../../explicit/compiler/observer.js";
import { searchBy, type Strategy } from "../../explicit/presearch.js";
import { buildTrace } from "../../host/within-limits.js";
import type { SafetyProperty } from "../../interfaces/question.js";
import type { State } from "../../model/evaluate.js";
import type { Expression } from "../../model/expression.js";
import type { Pausing } from "../../util/pausing.js";
import type { CompiledModel } from "../load-model.js";
import { outcomeOf, type Evidence, type Outcome } from "./outcome.js";

export async function checkSafety(
  compiled: CompiledModel,
  property: SafetyProperty,
  strategy: Strategy,
  options: EvidenceOptions,
): Promise<Outcome> {
  const { model, program } = compiled;
  const tests = badStateTests(compiled, property);
  const bad =
    tests.length > 0
      ? compileObserver([tests.map((guard) => ({ guard, to: 0 }))], program.layout)
      : undefined;
  // Reduction keeps every state with no step, so it need not see what a proper end reads.
  const properEnd =
    property.properEnd && compileObserver([[{ guard: property.properEnd, to: 0 }]], program.layout);
  const target = {
    program,
    goals: { deadlock: property.deadlock ?? false, properEnd, fault: true, bad },
  };
  const exploration = await searchBy(strategy, target, options);

  return outcomeOf(exploration, async (found) => {
    // Reduction only reorders the steps to a deadlock, so it finds the nearest one as well.
    const end = unpack(model, program.layout, found.nodes[found.nodes.length - 1]);
    const keepsDistance =
      exploration.plan === undefined || (bad === undefined && deadlock(model, end) !== undefined);
    const isShortest = keepsDistance && exploration.store !== "bitstate";
    const findingAt = (state: State): Finding => confirmed(whatIsUnsafe(model, property, state));
    const {
      found: best,
      finding,
      shortest,
    } = await evidenceFor(compiled, target, { found, isShortest, findingAt }, options);
    function* evidence(): Pausing<Evidence> {
      const run = yield* runOf(compiled, best);
      const last = run.nodes[run.nodes.length - 1];
      const isDeadlock =
        finding.verdict === "violated" &&
        !whatIsUnsafe(model, { ...property, deadlock: false }, last);
      const blocked = isDeadlock ? blockedIn(model, last) : undefined;
      return { ...finding, shortest, blocked, trace: yield* traceOf(model, run, property.atoms) };
    }
    return buildTrace(evidence(), options);
  });
}

export function badStateTests(
  { model, pool }: CompiledModel,
  { assertions, invariant }: SafetyProperty,
): Expression[] {
  const failures = model.processes.flatMap(({ location, locations }) =>
    locations.flatMap((each, position) =>
      each.assertions.map(({ condition }) =>
        pool.binary("&&", pool.at(location, position), pool.unary("!", condition)),
      ),
    ),
  );
  return [...(assertions ? failures : []), ...(invariant ? [pool.unary("!", invariant)] : [])];
}
