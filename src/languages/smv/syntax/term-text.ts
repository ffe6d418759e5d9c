import type { TermSyntax } from "./tree.js";

/** An expression without temporal operators, with its brackets as written and its spaces made even. */
export function showTerm(term: TermSyntax): string {
  const { text } = term.token;
  switch (term.kind) {
    case "member":
      return `${showTerm(term.base)}.${term.name.text}`;
    case "element":
      return `${showTerm(term.base)}[${showTerm(term.index)}]`;
    case "bits":
      return `${showTerm(term.base)}[${showTerm(term.high)}:${showTerm(term.low)}]`;
    case "call":
      return `${text}(${listed(term.operands)})`;
    case "set":
      return `{${listed(term.operands)}}`;
    case "array":
      return `[${listed(term.operands)}]`;
    case "bracketed":
      return `(${showTerm(term.inner)})`;
    case "prefixed":
      // Two minus signs would begin a comment.
      return `${text}${showTerm(term.operand)}`.replace(/^--/, "- -");
    case "chain":
      return term.operands
        .map((each, i) => (i > 0 ? `${term.operators[i - 1].token.text} ` : "") + showTerm(each))
        .join(" ");
    case "case": {
      const arms = term.arms.map(({ condition, value }) => [condition, value].map(showTerm));
      if (term.isBraced) {
        const all = term.otherwise ? [...arms, ["default", showTerm(term.otherwise)]] : arms;
        return `case { ${all.map((arm) => `${arm.join(" : ")}; `).join("")}}`;
      }
      return term.otherwise
        ? [...arms.map((arm) => arm.join(" ? ")), showTerm(term.otherwise)].join(" : ")
        : `case ${arms.map((arm) => `${arm.join(" : ")}; `).join("")}esac`;
    }
    default:
      return text;
  }
}

function listed(terms: readonly TermSyntax[]): string {
  return terms.map(showTerm).join(", ");
}
