import type { Expression, ExpressionPool } from "../model/expression.js";
import type { Atom, Formula } from "./formula.js";

export function expressionOfAtom({ expression, text }: Atom): Expression {
  if (!expression) throw new Error(`the atom ${text} was read without a model`);
  return expression;
}

/** A formula without temporal operators, as a DVE expression that stops early from the left. */
export function expressionOf(formula: Formula, pool: ExpressionPool): Expression {
  const convert = (part: Formula): Expression => expressionOf(part, pool);
  switch (formula.kind) {
    case "constant":
      return pool.constant(Number(formula.value));
    case "atom":
      return expressionOfAtom(formula);
    case "!":
      return pool.unary("!", convert(formula.operand));
    case "&&":
    case "||":
      return pool.join(formula.kind, formula.operands.map(convert));
    case "->":
      return pool.binary("imply", convert(formula.left), convert(formula.right));
    case "<->":
      return pool.binary(
        "==",
        pool.unary("!", convert(formula.left)),
        pool.unary("!", convert(formula.right)),
      );
    default:
      throw new Error(`${formula.kind} is a temporal operator`);
  }
}
