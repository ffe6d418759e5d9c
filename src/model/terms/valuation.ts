// The definition of the value of a term.

import { OPERATIONS } from "./operators.js";
import { codeIn, labelOfCode, labelText, valueOfCode, type Frame } from "./signal.js";
import { fold, readsOf, type FaultTerm, type Read, type Term } from "./term.js";

export type Value = bigint | FaultTerm;

const MOST_SIGNALS_NAMED = 8;

/** The values of terms in one frame, which must not change meanwhile. */
export class Valuation {
  private readonly known = new Map<Term, Value>();

  constructor(private readonly frame: Frame) {}

  of(root: Term): Value {
    return fold(root, this.known, (term, operands) => this.compute(term, operands));
  }

  /** With the values of the signals that brought it about. */
  explain({ site, subjects }: FaultTerm): string {
    const values = subjects.map((each) => this.of(each)).map((each) => (isFault(each) ? 0n : each));
    const reads = readsOf(subjects);
    const named = reads.slice(0, MOST_SIGNALS_NAMED).map((read) => this.equation(read));
    if (reads.length > named.length) named.push("…");
    return site.explain(values) + (named.length > 0 ? ` when ${named.join(", ")}` : "");
  }

  private equation({ signal, isNext }: Read): string {
    const label = labelOfCode(signal, codeIn(this.frame, signal, isNext));
    return `${isNext ? `next(${signal.name})` : signal.name} = ${labelText(label)}`;
  }

  private compute(term: Term, [a, b, c]: Value[]): Value {
    switch (term.kind) {
      case "constant":
        return term.min;
      case "read":
        return valueOfCode(term.signal, codeIn(this.frame, term.signal, term.isNext));
      case "fault":
        return term;
      case "?:":
        return isFault(a) ? a : a === 1n ? b : c;
      default:
        if (term.kind === "&&" && (a === 0n || b === 0n)) return 0n;
        if (term.kind === "||" && (a === 1n || b === 1n)) return 1n;
        return isFault(a) ? a : isFault(b) ? b : OPERATIONS[term.kind](a, b);
    }
  }
}

export function isFault(value: Value): value is FaultTerm {
  return typeof value !== "bigint";
}
