// Takes the faults out of terms, for those who compute with many frames at once.

import type { TermPool } from "./term-pool.js";
import { fold, type Term } from "./term.js";

/** Neither of the two can fault. Where `fault` is true, `value` means nothing. */
export interface Separated {
  readonly value: Term;
  readonly fault: Term;
}

const known = new WeakMap<TermPool, Map<Term, Separated>>();

export function separated(root: Term, terms: TermPool): Separated {
  function separate(term: Term, parts: Separated[]): Separated {
    if (!term.canFault) return { value: term, fault: terms.false };
    if (term.kind === "fault") return { value: terms.false, fault: terms.true };
    const [a, b, c] = parts;
    const value = terms.withOperands(
      term,
      parts.map((part) => part.value),
    );
    if (term.kind === "?:")
      return {
        value: b.fault === terms.true ? c.value : c.fault === terms.true ? b.value : value,
        fault: terms.any([a.fault, terms.ifElse(a.value, b.fault, c.fault)]),
      };
    const anyFault = terms.any([a.fault, b.fault]);
    if (term.kind !== "&&" && term.kind !== "||") return { value, fault: anyFault };
    const leavesOpen = (part: Separated): Term =>
      terms.any([part.fault, term.kind === "&&" ? part.value : terms.not(part.value)]);
    return { value, fault: terms.all([anyFault, leavesOpen(a), leavesOpen(b)]) };
  }

  if (!known.has(terms)) known.set(terms, new Map());
  return fold(root, known.get(terms) as Map<Term, Separated>, separate, (term) =>
    term.canFault ? term.operands : [],
  );
}

/** True where a condition is true or has a fault. */
export function notFalse(condition: Term, terms: TermPool): Term {
  const { value, fault } = separated(condition, terms);
  return terms.any([value, fault]);
}
