// The definition of the initial states and the steps of a relational system.

import { codeIn, frameLengthOf, plainCodeOf, setCode, type Frame } from "../terms/signal.js";
import type { FaultTerm } from "../terms/term.js";
import { isFault, Valuation } from "../terms/valuation.js";
import { stateVariablesOf, type Constraint, type RelationalSystem } from "./system.js";

/** Why a frame is no initial state, or no step. Without a `fault`, the constraint is false. */
export interface Objection {
  readonly constraint: Pick<Constraint, "name"> & Partial<Constraint>;
  readonly fault?: FaultTerm;
}

export function objectionToStart(system: RelationalSystem, frame: Frame): Objection | undefined {
  return objectionAmong(system.initial, frame);
}

export function objectionToStep(system: RelationalSystem, frame: Frame): Objection | undefined {
  const { constraints, keeps } = system.actions[actionIn(system, frame)];
  const changed = [...keeps].find((each) => codeIn(frame, each) !== codeIn(frame, each, true));
  if (changed) return { constraint: { name: `the rule that ${changed.name} keeps its value` } };
  return objectionAmong([...constraints, ...system.step], frame);
}

function objectionAmong(constraints: readonly Constraint[], frame: Frame): Objection | undefined {
  const valuation = new Valuation(frame);
  let withFault: Objection | undefined;
  for (const constraint of constraints) {
    const value = valuation.of(constraint.condition);
    if (value === 0n) return { constraint };
    if (isFault(value)) withFault ??= { constraint, fault: value };
  }
  return withFault;
}

export function actionIn({ selector }: RelationalSystem, frame: Frame): number {
  return selector ? Number(codeIn(frame, selector)) : 0;
}

export function plainFrame({ signals }: RelationalSystem): Frame {
  const frame = new Int32Array(frameLengthOf(signals));
  for (const signal of signals) {
    setCode(frame, signal, false, plainCodeOf(signal));
    setCode(frame, signal, true, plainCodeOf(signal));
  }
  return frame;
}

/** The state that a frame leads to. Its own step is yet to be chosen, and for now changes nothing. */
export function frameAfter(system: RelationalSystem, frame: Frame): Frame {
  const after = frame.slice();
  for (const each of stateVariablesOf(system))
    setCode(after, each, false, codeIn(frame, each, true));
  return after;
}

export function leadsTo(system: RelationalSystem, frame: Frame, next: Frame): boolean {
  return stateVariablesOf(system).every((each) => codeIn(frame, each, true) === codeIn(next, each));
}
