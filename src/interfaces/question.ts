import type { Claim, ClaimSource } from "../automata/claim.js";
import type { Atom, Formula } from "../logic/formula.js";
import type { Expression } from "../model/expression.js";
import type { Span } from "../text/source.js";
import type { CheckResult } from "./results.js";

export type Heading = Pick<CheckResult, "kind" | "property" | "context">;

/** A property that is ready to be searched for. */
export type Question = Heading &
  (ClaimQuestion | CtlQuestion | { readonly safety: SafetyProperty });

/** One that is read, and whose automaton is yet to be made. */
export interface Untranslated extends Heading {
  readonly source: ClaimSource;
  readonly text: Span;
  readonly assumptions: Assumptions;
}

export interface ClaimQuestion {
  readonly claim: Claim;
  readonly assumptions: Assumptions;
}

export interface CtlQuestion {
  readonly ctl: Formula;
  readonly assumptions: Assumptions;
}

/** What no reachable state may be. A fault is always ruled out. */
export interface SafetyProperty {
  readonly deadlock?: boolean;
  /** Where this is true, a state with no step is no deadlock. */
  readonly properEnd?: Expression;
  readonly assertions?: boolean;
  readonly invariant?: Expression;
  /** Those of the invariant. */
  readonly atoms?: readonly Atom[];
}

/** Which runs count. */
export interface Assumptions {
  readonly processes?: "weak" | "strong";
  /** Each is true infinitely often. */
  readonly recurring: readonly Expression[];
}

export function assumesFairness({ processes, recurring }: Assumptions): boolean {
  return processes !== undefined || recurring.length > 0;
}
