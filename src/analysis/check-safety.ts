import type { Expression } from "../dve/expression.js";
import { BreadthFirstSearch } from "../search/breadth-first.js";
import { StateTable } from "../store/state-table.js";
import { isTrue, type State } from "../system/evaluate.js";
import { compileObserver } from "../system/observer.js";
import { PackedSystem } from "../system/packed-system.js";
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
import { supervise, type SearchOptions } from "./supervisor.js";
import { replay } from "./trace.js";
import { WatchedSpace } from "./watched-space.js";

/** What no reachable state may be. A fault is always ruled out. */
export interface SafetyProperty {
  readonly deadlock?: boolean;
  readonly assertions?: boolean;
  readonly invariant?: Expression;
}

export async function checkSafety(
  compiled: CompiledModel,
  property: SafetyProperty,
  options: SearchOptions,
): Promise<Outcome> {
  const { model, program } = compiled;
  const tests = badStateTests(compiled, property);
  const bad =
    tests.length > 0
      ? compileObserver([tests.map((guard) => ({ guard, to: 0 }))], program.layout)
      : undefined;
  const system = new PackedSystem(program);
  const space = new WatchedSpace(system, {
    deadlock: property.deadlock ?? false,
    fault: true,
    bad,
  });
  const search = new BreadthFirstSearch(space, new StateTable(system.width));

  const cutShort = await supervise(search, options);
  if (search.goal === undefined) return outcomeOf(model, search, cutShort);
  const run = replay(model, {
    nodes: search.pathTo(search.goal).nodes.map((packed) => system.unpack(packed)),
  });
  const finding = confirmed(whatIsWrong(compiled, property, run.nodes[run.nodes.length - 1]));
  return outcomeOf(model, search, cutShort, { run, finding });
}

function badStateTests(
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
