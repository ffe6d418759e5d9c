import type { Expression } from "../dve/expression.js";
import type { State } from "../system/evaluate.js";
import { compileObserver } from "../system/observer.js";
import { evidenceFor, type EvidenceOptions } from "./evidence.js";
import { explore } from "./explore.js";
import { confirmed, type Finding } from "./findings.js";
import { whatIsUnsafe } from "./judge.js";
import type { CompiledModel } from "./model.js";
import { outcomeOf, type Outcome } from "./outcome.js";
import type { SafetyProperty } from "./question.js";
import type { ReductionPlan } from "./reduction-plan.js";
import { traceOf } from "./trace.js";

export async function checkSafety(
  compiled: CompiledModel,
  property: SafetyProperty,
  plan: ReductionPlan | undefined,
  options: EvidenceOptions,
): Promise<Outcome> {
  const { model, program } = compiled;
  const tests = badStateTests(compiled, property);
  const bad =
    tests.length > 0
      ? compileObserver([tests.map((guard) => ({ guard, to: 0 }))], program.layout)
      : undefined;
  const target = { program, goals: { deadlock: property.deadlock ?? false, fault: true, bad } };
  const exploration = await explore(target, plan, options);

  return outcomeOf(exploration, async (found) => {
    const isShortest = plan === undefined && exploration.store !== "bitstate";
    const findingAt = (state: State): Finding => confirmed(whatIsUnsafe(model, property, state));
    const { run, finding, shortest } = await evidenceFor(
      compiled,
      target,
      { found, isShortest, findingAt },
      options,
    );
    return { ...finding, shortest, trace: traceOf(model, run, property.atoms) };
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
