// What a run proves, by the interpreter and the definition of LTL alone. Every trace passes through
// here before anybody sees it, and again when it is replayed.

import { acceptsLasso, fatalPrefixLength } from "../automata/acceptance.js";
import type { Claim } from "../automata/claim.js";
import type { Interpreter } from "../interfaces/language.js";
import type { Assumptions, SafetyProperty } from "../interfaces/question.js";
import { holdsOnLasso } from "../logic/lasso.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { isTrue, orFault } from "../model/evaluate.js";
import type { Expression } from "../model/expression.js";
import type { State } from "../model/variable.js";
import type { Pausing } from "../util/pausing.js";
import { starvedIn } from "./fair-runs.js";
import {
  deadlock,
  failedAssertion,
  faultInProperty,
  faultInStep,
  type Finding,
} from "./findings.js";
import type { Run } from "./run.js";

export function whatIsUnsafe(
  model: Interpreter,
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
    (property.assertions ? failedAssertion(model.system, state) : undefined) ??
    faultInStep(model, state) ??
    (property.deadlock ? deadlock(model, state, property.properEnd) : undefined)
  );
}

/** An atom that faults in a run was not needed there, or the search would have stopped at it. */
export function isTrueIn(test: Expression, state: State): boolean {
  return orFault(() => isTrue(test, state)) === true;
}

/** Whether a run is bad, and fair; a finite one, however it goes on. */
export function* violates(
  model: Interpreter,
  claim: Claim,
  assumptions: Assumptions,
  run: Run,
): Pausing<boolean> {
  const { formula, automaton, atoms, complement } = claim;
  const { nodes, loop } = run;
  if (loop === undefined) {
    if (
      !formula ||
      assumptions.recurring.length > 0 ||
      (complement && badPrefixLength(claim, run) === undefined)
    )
      return false;
  } else if (!(yield* isFair(model, assumptions, run))) return false;
  // Staying where it is, is one of the ways in which a finite run could go on.
  const lasso = { length: nodes.length, loop: loop ?? nodes.length - 1 };
  return formula
    ? !holdsOnLasso(formula, lasso, (atom, position) =>
        isTrueIn(expressionOfAtom(atom), nodes[position]),
      )
    : acceptsLasso(automaton, lasso, (atom, position) => isTrueIn(atoms[atom], nodes[position]));
}

/** A finite run may yet turn out fair. */
export function* isFair(
  model: Interpreter,
  { processes, recurring }: Assumptions,
  run: Run,
): Pausing<boolean> {
  const { nodes, loop } = run;
  if (loop === undefined) return true;
  const isStarved =
    processes !== undefined &&
    (yield* starvedIn(model, run)).some(
      ({ ruledOutBy }) => processes === "strong" || processes === ruledOutBy,
    );
  return (
    !isStarved &&
    recurring.every((test) => nodes.slice(loop).some((state) => isTrueIn(test, state)))
  );
}

/** The number of states of a run after which no continuation can satisfy the formula, if it gets that far. */
export function badPrefixLength({ complement, atoms }: Claim, { nodes }: Run): number | undefined {
  return (
    complement &&
    fatalPrefixLength(complement, nodes.length, (atom, position) =>
      isTrueIn(atoms[atom], nodes[position]),
    )
  );
}
