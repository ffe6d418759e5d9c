import type { Expression } from "../dve/expression.js";
import { isTrue, type State } from "../system/evaluate.js";
import { unpack } from "../system/layout.js";
import { compileObserver } from "../system/observer.js";
import { explore } from "./explore.js";
import {
  confirmed,
  deadlock,
  failedAssertion,
  faultInProperty,
  faultInStep,
  type Finding,
} from "./findings.js";
import type { CompiledModel } from "./model.js";
import { outcomeOf, type Outcome } from "./outcome.js";
import type { ReductionPlan } from "./reduction-plan.js";
import type { SearchOptions } from "./supervisor.js";
import { replay } from "./trace.js";

/** What no reachable state may be. A fault is always ruled out. */
export interface SafetyProperty {
  readonly deadlock?: boolean;
  readonly assertions?: boolean;
  readonly invariant?: Expression;
}

export async function checkSafety(
  compiled: CompiledModel,
  property: SafetyProperty,
  plan: ReductionPlan | undefined,
  options: SearchOptions,
): Promise<Outcome> {
  const { model, program } = compiled;
  const tests = badStateTests(compiled, property);
  const bad =
    tests.length > 0
      ? compileObserver([tests.map((guard) => ({ guard, to: 0 }))], program.layout)
      : undefined;
  const goals = { deadlock: property.deadlock ?? false, fault: true, bad };
  return outcomeOf(model, await explore({ program, goals }, plan, options), ({ nodes }) => {
    const run = replay(model, {
      nodes: nodes.map((packed) => unpack(model, program.layout, packed)),
    });
    return {
      run,
      finding: confirmed(whatIsWrong(compiled, property, run.nodes[run.nodes.length - 1])),
    };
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

function whatIsWrong(
  { model }: CompiledModel,
  property: SafetyProperty,
  state: State,
): Finding | undefined {
  const { invariant } = property;
  const brokenInvariant =
    invariant &&
    (faultInProperty([invariant], state) ??
      (isTrue(invariant, state) ? undefined : { verdict: "violated" as const }));
  return (
    brokenInvariant ??
    (property.assertions ? failedAssertion(model, state) : undefined) ??
    faultInStep(model, state) ??
    (property.deadlock ? deadlock(model, state) : undefined)
  );
}
