import { binaryOperator, isComparison, isConnective, LEVELS } from "../../../model/operators.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { Term } from "../../../text/syntax/terms.js";

/** How a language writes what DVE and its relatives spell differently. */
export interface Spelling {
  readonly literal: (token: Token) => string;
  readonly infix: (left: string, operator: string, right: string) => string;
  /** Between a process and its variable. */
  readonly member: string;
}

export const AS_WRITTEN: Spelling = {
  literal: ({ text }) => text,
  infix: (left, operator, right) => `${left} ${operator} ${right}`,
  member: "->",
};

/** A term with brackets wherever DVE, C or a formula could group it in another way. */
export function showTerm(term: Term, spelling: Spelling = AS_WRITTEN): string {
  const show = (part: Term, needsBrackets: boolean = false): string =>
    needsBrackets ? `(${showTerm(part, spelling)})` : showTerm(part, spelling);
  const { text } = term.token;
  switch (term.kind) {
    case "literal":
      return spelling.literal(term.token);
    case "reference": {
      const { member, index } = term;
      const separator = member?.separator === "." ? "." : spelling.member;
      const name = member ? text + separator + member.name.text : text;
      return index ? `${name}[${show(index)}]` : name;
    }
    case "length":
      return `len(${show(term.channel)})`;
    case "bracketed":
      return show(term.inner, true);
    case "prefixed": {
      // Promela has the tokens `!!` and `--`.
      const isCompound = term.operand.kind === "chain" || term.operand.kind === "prefixed";
      return (text === "not" ? "!" : text) + show(term.operand, isCompound);
    }
    case "chain": {
      const operators = term.operators.map((operator) => operator.text);
      const operands = term.operands.map((operand) =>
        show(
          operand,
          operand.kind === "chain" && isUnclear(operand.operators[0].text, operators[0]),
        ),
      );
      return operators.reduce((left, operator, i) => {
        const needsBrackets = i > 0 && isUnclear(operators[i - 1], operator);
        return spelling.infix(needsBrackets ? `(${left})` : left, operator, operands[i + 1]);
      }, operands[0]);
    }
  }
}

/** Whether one operator directly inside another is better in brackets. */
function isUnclear(innerSpelling: string, outerSpelling: string): boolean {
  const [inner, outer] = [innerSpelling, outerSpelling].map(binaryOperator);
  if (outer === "imply") return true;
  if (isComparison(inner)) return !isConnective(outer);
  return inner !== outer && LEVELS[inner] <= LEVELS["|"];
}
