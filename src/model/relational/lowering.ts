import type { Expression } from "../expression.js";
import type { TermPool } from "../terms/term-pool.js";
import type { Term } from "../terms/term.js";

/** The term for a state formula over a relational system: its atoms, joined by connectives that stop early from the left. */
export function termOf(test: Expression, terms: TermPool): Term {
  if (test.kind === "predicate") return test.term;
  if (test.kind === "constant") return terms.constant(test.value);
  if (test.kind === "unary" && test.operator === "!") return terms.not(termOf(test.operand, terms));
  if (test.kind === "binary") {
    const [a, b] = [termOf(test.left, terms), termOf(test.right, terms)];
    const { operator } = test;
    if (operator === "==") return terms.apply("=", a, b);
    if (operator === "&&") return a.canFault ? terms.ifElse(a, b, terms.false) : terms.all([a, b]);
    if (operator === "||" || operator === "imply") {
      const decides = operator === "||" ? a : terms.not(a);
      return a.canFault ? terms.ifElse(decides, terms.true, b) : terms.any([decides, b]);
    }
  }
  throw new Error("this expression is no state formula over a relational system");
}
