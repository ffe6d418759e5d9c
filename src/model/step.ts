import type { Fault } from "./evaluate.js";
import type { Transition } from "./system.js";
import type { State } from "./variable.js";

export type Step = CompletedStep | FaultingStep;

export interface CompletedStep {
  /** One transition; or a sender and a receiver; or, in lockstep, one of each process. */
  readonly transitions: readonly Transition[];
  readonly next: State;
  /** The values sent or received. */
  readonly message: readonly number[];
  readonly fault?: undefined;
}

export interface FaultingStep {
  readonly transitions: readonly Transition[];
  readonly fault: Fault;
  readonly culprit: Transition;
  readonly next?: undefined;
}

export function sameTransitions(
  a: readonly Transition[] = [],
  b: readonly Transition[] = [],
): boolean {
  return a.length === b.length && a.every((transition, i) => transition === b[i]);
}
