// A deterministic Moore machine over Boolean signals, and its minimisation.

import type { Pausing } from "../util/pausing.js";

export interface MooreMachine {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The first is initial. Its `outputs` are digits, 0 or 1. */
  readonly states: readonly { readonly outputs: string; readonly next: Decision }[];
}

/** A state, `FAULT`, or a test. Along each path the inputs are tested in their order. */
export type Decision = number | Test;

export interface Test {
  readonly input: number;
  readonly low: Decision;
  readonly high: Decision;
}

export const FAULT = -1;

/** By partition refinement (Moore, 1956): states stay together while their outputs agree, and each input leads them into one class. */
export function* minimised(machine: MooreMachine): Pausing<MooreMachine> {
  const { states } = machine;
  let classes = numbered(states.map(({ outputs }) => outputs));
  for (;;) {
    const relabelled = relabelling(classes);
    const decisions: Numbered[] = [];
    for (const { next } of states) if (decisions.push(relabelled(next)) % 256 === 0) yield;
    const finer = numbered(decisions.map(({ key }, state) => `${classes[state]} ${key}`));
    if (finer.every((each, state) => each === classes[state])) {
      const merged: MooreMachine["states"][number][] = [];
      for (const [state, { outputs }] of states.entries())
        merged[classes[state]] ??= { outputs, next: decisions[state].decision };
      return { ...machine, states: merged };
    }
    classes = finer;
    yield;
  }
}

/** Equal keys get one number, in the order in which they first occur. */
function numbered(keys: readonly string[]): number[] {
  const numbers = new Map<string, number>();
  return keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
}

/** Equal functions of the inputs have equal keys. */
interface Numbered {
  readonly decision: Decision;
  readonly key: string;
}

/** Puts classes for states, and drops the tests that then decide nothing. */
function relabelling(classes: readonly number[]): (decision: Decision) => Numbered {
  const [known, shared] = [new Map<Test, Numbered>(), new Map<string, Numbered>()];
  function relabelled(decision: Decision): Numbered {
    if (typeof decision === "number") {
      const target = decision === FAULT ? FAULT : classes[decision];
      return { decision: target, key: `${target}` };
    }
    const result =
      known.get(decision) ??
      testOf(decision.input, relabelled(decision.low), relabelled(decision.high));
    known.set(decision, result);
    return result;
  }
  function testOf(input: number, low: Numbered, high: Numbered): Numbered {
    if (low.key === high.key) return low;
    const shape = `${input} ${low.key} ${high.key}`;
    const test = shared.get(shape) ?? {
      decision: { input, low: low.decision, high: high.decision },
      key: `t${shared.size}`,
    };
    shared.set(shape, test);
    return test;
  }
  return relabelled;
}

/** The values of some inputs, by their positions, and where they lead. */
export interface Cube {
  readonly values: ReadonlyMap<number, boolean>;
  readonly to: number;
}

/** Each vector of inputs lies in exactly one. */
export function* cubesOf(
  decision: Decision,
  values: Cube["values"] = new Map(),
): Generator<Cube, void, void> {
  if (typeof decision === "number") return yield { values, to: decision };
  yield* cubesOf(decision.high, new Map(values).set(decision.input, true));
  yield* cubesOf(decision.low, new Map(values).set(decision.input, false));
}

/** For each state, its cubes; without those of faults, or with those alone. */
export function cubeCountsOf({ states }: MooreMachine, ofFaults: boolean = false): number[] {
  const known = new Map<Test, number>();
  function count(decision: Decision): number {
    if (typeof decision === "number") return Number((decision === FAULT) === ofFaults);
    const sum = known.get(decision) ?? count(decision.low) + count(decision.high);
    known.set(decision, sum);
    return sum;
  }
  return states.map(({ next }) => count(next));
}
