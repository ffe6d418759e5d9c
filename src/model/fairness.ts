// Fairness to each process, or to each transition. Weak: one that is enabled from some point on takes
// part in infinitely many steps. Strong: so does one that is enabled infinitely often.

import { transitionsOf, type System, type Transition } from "./system.js";

export const FAIRNESS_KINDS = ["weak", "strong", "weak-transitions", "strong-transitions"] as const;

export type FairnessKind = (typeof FAIRNESS_KINDS)[number];

export function isStrong(kind: FairnessKind): boolean {
  return kind.startsWith("strong");
}

export function isToTransitions(kind: FairnessKind | undefined): boolean {
  return kind?.endsWith("transitions") ?? false;
}

/** What a run must be fair to, each as its transitions. In lockstep every process takes part in every step. */
export function partiesOf(
  { processes, isLockstep }: System,
  kind: FairnessKind | undefined,
): Transition[][] {
  if (!kind || isLockstep) return [];
  const byProcess = processes.map(transitionsOf);
  return isToTransitions(kind) ? byProcess.flat().map((transition) => [transition]) : byProcess;
}
