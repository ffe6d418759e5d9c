import { binaryRange, exactly, unaryRange } from "../../../model/intervals.js";
import {
  binaryOperator,
  isComparison,
  isConnective,
  unaryOperator,
} from "../../../model/operators.js";
import { BOOL, isScalar, showType, type NumberType, type Type } from "../../../model/types.js";
import type { Range } from "../../../model/range.js";
import { refuse, type Diagnostics } from "../../../text/diagnostics.js";
import { MAX_EXPRESSION_DEPTH } from "../../../text/limits.js";
import type { Chain, TermSyntax } from "../../../text/syntax/terms.js";
import { warnOfGrouping } from "../syntax/grouping.js";
import { parseQuoted } from "../syntax/phrases.js";
import { checkBinders } from "./binders.js";
import { quoted, refuseTerm, type Checker, type Setting } from "./checker.js";
import { asNumber, fitted, NONE, NUMBER, numberIn, unified } from "./conversions.js";
import { bracesOf, literalValue, recordOf } from "./literals.js";
import { referenceOf } from "./references.js";
import type { Scope } from "./scope.js";
import type { Typed } from "./tree.js";

export class ValueChecker implements Checker {
  readonly diagnostics: Diagnostics;
  readonly constantOf: Setting["constantOf"];
  readonly isPlain: boolean;
  readonly naming?: Setting["naming"];
  readonly nameRole?: string;

  constructor(
    readonly scope: Scope,
    setting: Setting,
  ) {
    ({
      diagnostics: this.diagnostics,
      constantOf: this.constantOf,
      isPlain: this.isPlain,
    } = setting);
    ({ naming: this.naming, nameRole: this.nameRole } = setting);
  }

  within(scope: Scope): Checker {
    return new ValueChecker(scope, this);
  }

  value(syntax: TermSyntax, expected?: Type): Typed {
    const { token } = syntax;
    switch (syntax.kind) {
      case "literal": {
        if (token.kind === "quoted" && !this.naming)
          refuse(token, "only a property has text in quotation marks");
        if (token.kind === "quoted") return this.value(parseQuoted(token), expected);
        const value = literalValue(token);
        return {
          kind: "constant",
          cells: [value],
          type: token.kind === "number" ? numberIn(exactly(value)) : BOOL,
          syntax,
        };
      }
      case "reference":
        return referenceOf(this, syntax);
      case "bracketed":
        return this.value(syntax.inner, expected);
      case "braces":
        return bracesOf(this, syntax, expected);
      case "record":
        return recordOf(this, syntax);
      case "prefixed": {
        const operator = unaryOperator(token.text);
        const operand =
          operator === "!" ? this.condition(syntax.operand) : this.number(syntax.operand);
        const type = operator === "!" ? BOOL : numberIn(unaryRange(operator, rangeOf(operand)));
        return { kind: "unary", operator, operand, type, syntax };
      }
      case "choice": {
        const test = this.condition(syntax.operands[0]);
        const [ifTrue, ifFalse, type] = unified(
          this,
          ...this.pair(syntax.operands[1], syntax.operands[2], expected),
        );
        return { kind: "choice", test, ifTrue, ifFalse, type, syntax };
      }
      case "quantified": {
        const [binders, inner] = checkBinders(this, syntax.binders);
        const kind = token.text as "forall" | "exists" | "sum";
        const body =
          kind === "sum" ? asNumber(this, inner.value(syntax.body)) : inner.condition(syntax.body);
        return { kind, binders, body, type: kind === "sum" ? NUMBER : BOOL, syntax };
      }
      case "chain":
        warnOfGrouping(syntax, this.diagnostics);
        return syntax.operators.some(({ text }) => ["==", "!=", "in"].includes(text))
          ? this.comparisons(syntax)
          : this.chain(syntax);
    }
  }

  condition(term: TermSyntax): Typed {
    const value = this.number(term);
    if (
      term.kind === "quantified" &&
      value.kind === "sum" &&
      term.body.kind === "chain" &&
      value.body.type === BOOL
    )
      this.diagnostics.warn(
        term.token,
        "operator-mix",
        `"sum" reaches as far right as it can, so it counts where ${quoted(term.body)} is true; to compare a sum, write "(sum (…) …) < 2"`,
      );
    if (isComplement(value))
      this.diagnostics.warn(
        term.token,
        "bitwise-not",
        '"~" inverts every bit, so this condition is true for 0 and for 1; to negate, write "!"',
      );
    return value;
  }

  private number(term: TermSyntax): Typed {
    return asNumber(this, this.value(term));
  }

  /** Braces on one side take their type from the other; on both, from all their members. */
  private pair(left: TermSyntax, right: TermSyntax, expected?: Type): [Typed, Typed] {
    if (left.kind === "braces" && right.kind !== "braces")
      return this.pair(right, left, expected).reverse() as [Typed, Typed];
    if (left.kind === "braces" && right.kind === "braces")
      expected ??= this.value({ ...left, operands: [...left.operands, ...right.operands] }).type;
    const first = this.value(left, expected);
    return [first, this.value(right, expected ?? first.type)];
  }

  private chain(syntax: Chain): Typed {
    const operators = syntax.operators.map(({ text }) => binaryOperator(text));
    const isLogical = isConnective(operators[0]);
    const operands = this.diagnostics.attemptAll(syntax.operands, (each) =>
      isLogical ? this.condition(each) : this.number(each),
    );
    this.warnOfComparedNegation(syntax, operands[1]);
    const type =
      isLogical || isComparison(operators[0])
        ? BOOL
        : numberIn(
            operands
              .map(rangeOf)
              .reduce((left, right, i) => binaryRange(operators[i - 1], left, right)),
          );
    return { kind: "chain", operators, operands, type, syntax };
  }

  private comparisons(whole: Chain): Typed {
    const { operators, operands } = whole;
    if (operators.length > MAX_EXPRESSION_DEPTH)
      refuse(whole.token, `operators are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
    const { text } = operators[operators.length - 1];
    const [a, b] = this.sides(
      operators.length === 1
        ? operands[0]
        : {
            ...whole,
            operators: operators.slice(0, -1),
            operands: operands.slice(0, -1),
            last: operands[operands.length - 2].last,
          },
      text,
      operands[operands.length - 1],
    );
    const result = { type: BOOL, syntax: whole };
    if (operators.length === 1) this.warnOfComparedNegation(whole, b);
    if (text === "in") {
      if (b.type.kind !== "set")
        refuseTerm(
          b.syntax,
          `${quoted(b.syntax)} has the type ${showType(b.type)}, but a set is needed after "in"`,
        );
      return { kind: "in", member: fitted(this, a, b.type.member), set: b, ...result };
    }
    if (text !== "==" && text !== "!=")
      return {
        kind: "chain",
        operators: [binaryOperator(text)],
        operands: [a, b].map((each) => asNumber(this, each)),
        ...result,
      };
    const other = a.type === NONE ? b : b.type === NONE ? a : undefined;
    if (other && other.type.kind !== "optional")
      refuseTerm(
        whole,
        `${quoted(other.syntax)} has the type ${showType(other.type)} and is never none${isScalar(other.type) ? `, as ${showType(other.type)}? could be` : ""}`,
      );
    const [left, right, type] = unified(this, a, b);
    if (isScalar(type))
      return { kind: "chain", operators: [text], operands: [left, right], ...result };
    const equal: Typed = { kind: "equal", left, right, ...result };
    return text === "==" ? equal : { kind: "unary", operator: "!", operand: equal, ...result };
  }

  private sides(left: TermSyntax, operator: string, right: TermSyntax): [Typed, Typed] {
    if (operator !== "in") return this.pair(left, right);
    if (left.kind !== "braces") return [this.value(left), this.value(right)];
    const set = this.value(right);
    return [this.value(left, set.type.kind === "set" ? set.type.member : undefined), set];
  }

  private warnOfComparedNegation(
    { operands: [left], operators: [operator] }: Chain,
    right: Typed,
  ): void {
    const isNegation = left.kind === "prefixed" && unaryOperator(left.token.text) === "!";
    if (!isNegation) return;
    const [not, sign] = [left.token.text, operator.text];
    const [value] = isComparison(binaryOperator(sign)) ? this.constantOf(right) : [];
    const compared = sign === "in" ? "looks for 0 or 1" : `compares 0 or 1 with ${value}`;
    if (sign === "in" || (typeof value === "number" && value >>> 1 !== 0))
      this.diagnostics.warn(
        left.token,
        "operator-mix",
        `"${not} a ${sign} b" is "(${not} a) ${sign} b", which ${compared}; add brackets`,
      );
  }
}

function rangeOf({ type }: Typed): Range {
  return (type as NumberType).range;
}

/** Also behind the name of a proposition or a function. */
function isComplement(value: Typed): boolean {
  if (value.kind === "call") return isComplement(value.body);
  if (value.syntax.kind === "prefixed") return value.syntax.token.text === "~";
  return (
    value.kind === "lowered" &&
    value.expression.kind === "unary" &&
    value.expression.operator === "~"
  );
}
