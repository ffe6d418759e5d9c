// A variable whose assignment has a fault gets no value. So INIT, INVAR and TRANS cannot rule the
// fault out by what they say of that variable, although they can by anything else.

import type { Constraint } from "../../model/relational/system.js";
import type { Signal } from "../../model/terms/signal.js";
import type { TermPool } from "../../model/terms/term-pool.js";
import { readsOf, type Read, type Term } from "../../model/terms/term.js";
import { postOrder } from "../../util/post-order.js";
import type { Assignment } from "./assignments.js";

/** The assignments give the values of the next state if `isNext`, and each holds `when` a condition does. */
export function withFaultsOf(
  assignments: readonly (Assignment & { readonly when: Term })[],
  constraints: readonly Constraint[],
  isNext: boolean,
  terms: TermPool,
): Constraint[] {
  if (constraints.length === 0) return [];
  const bySignal = new Map<Signal, (typeof assignments)[number][]>();
  for (const each of assignments)
    bySignal.set(each.defines, [...(bySignal.get(each.defines) ?? []), each]);
  const values = new Map<Read, Term>();
  const isAffected = (read: Read): boolean => (values.get(read) ?? read) !== read;
  const spread = (term: Term): Term =>
    readsOf([term]).some(isAffected)
      ? terms.substituted(term, (read) => values.get(read) ?? read, new Map())
      : term;

  for (const signal of postOrder(
    bySignal.keys(),
    (each) => bySignal.get(each)?.flatMap(({ uses }) => uses) ?? [],
  )) {
    const read = terms.read(signal, isNext);
    // Both branches are the variable, so only a fault of the condition makes a difference.
    const valueUnder = (rest: Term, { condition, when }: (typeof assignments)[number]): Term =>
      terms.ifElse(when, terms.ifElse(spread(condition), read, read), rest);
    values.set(read, (bySignal.get(signal) ?? []).reduce(valueUnder, read));
  }
  return constraints.map((each) => ({ ...each, condition: spread(each.condition) }));
}
