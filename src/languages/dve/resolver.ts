import {
  partsOf,
  type Expression,
  type ExpressionPool,
  type Place,
} from "../../model/expression.js";
import {
  binaryOperator,
  isAssociative,
  isComparison,
  unaryOperator,
} from "../../model/operators.js";
import type { Variable } from "../../model/variable.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_SIZE } from "../../text/limits.js";
import { suggestion } from "../../text/suggestion.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { Chain, Reference, Term } from "../../text/syntax/terms.js";
import { locationNamed, type Meaning, type Scope } from "./scope.js";
import { warnOfGrouping } from "./syntax/grouping.js";
import { parseQuoted } from "./syntax/parser.js";

/** Turns terms into expressions, looking their names up in one scope. */
export class Resolver {
  constructor(
    readonly scope: Scope,
    readonly pool: ExpressionPool,
    readonly diagnostics: Diagnostics,
    /** What an unknown name was probably meant to be. */
    private readonly nameRole: string = "variable",
  ) {}

  expression(term: Term): Expression {
    return bounded(this.convert(term), term.token);
  }

  constant(term: Term, purpose: string): number {
    const expression = this.expression(term);
    if (expression.kind === "constant") return expression.value;
    const read = [...partsOf([expression])].find((part) => part.kind === "place");
    if (!read) refuse(term.token, `${purpose} divides by zero`);
    const { name, role } = read.variable;
    const cause =
      role === "constant"
        ? `has an index outside "${name}"`
        : `must be constant, but reads "${name}"`;
    return refuse(term.token, `${purpose} ${cause}`);
  }

  /** A place that may be assigned or received into. */
  target(term: Term): Place {
    if (term.kind === "bracketed") return this.target(term.inner);
    if (term.kind !== "reference")
      refuse(term.token, "a value can only be stored in a variable or an array element");
    if (term.member) {
      const { separator, name } = term.member;
      refuse(
        term.token,
        `"${term.token.text}${separator}${name.text}" can be read, but not changed`,
      );
    }
    const place = this.expression(term);
    if (place.kind !== "place" || place.variable.role === "constant") {
      refuse(term.token, `"${term.token.text}" is a constant and cannot be changed`);
    }
    return place;
  }

  private convert(term: Term): Expression {
    switch (term.kind) {
      case "literal":
        return term.token.kind === "quoted"
          ? this.expression(parseQuoted(term.token))
          : this.pool.constant(literalValue(term.token));
      case "reference":
        return this.reference(term);
      case "length":
        return this.length(term.channel);
      case "bracketed":
        return this.expression(term.inner);
      case "prefixed":
        return this.pool.unary(unaryOperator(term.token.text), this.expression(term.operand));
      case "chain":
        return this.chain(term);
    }
  }

  private length(channel: Term): Expression {
    const { token } = channel;
    if (channel.kind !== "reference" || channel.member || channel.index)
      refuse(token, '"len" takes the name of a buffered channel');
    const { buffer } = this.scope.requireChannel(token);
    if (!buffer) refuse(token, `"${token.text}" is a rendezvous channel, which holds no messages`);
    return this.pool.place(buffer.length);
  }

  private chain(chain: Chain): Expression {
    const operands = chain.operands.map((operand) => this.expression(operand));
    const operators = chain.operators.map(({ text }) => binaryOperator(text));
    warnOfGrouping(chain, this.diagnostics);
    this.warnOfComparedNegation(chain, operands[1]);
    let result = operands[0];
    for (let from = 0, to = 1; from < operators.length; from = to++) {
      const operator = operators[from];
      while (isAssociative(operator) && operators[to] === operator) to++;
      result = this.pool.join(operator, [result, ...operands.slice(from + 1, to + 1)]);
    }
    return result;
  }

  private warnOfComparedNegation(
    { operands: [left], operators: [operator] }: Chain,
    right: Expression,
  ): void {
    const isNegation = left.kind === "prefixed" && unaryOperator(left.token.text) === "!";
    if (
      !isNegation ||
      !isComparison(binaryOperator(operator.text)) ||
      right.kind !== "constant" ||
      right.value >>> 1 === 0
    )
      return;
    const [not, sign] = [left.token.text, operator.text];
    this.diagnostics.warn(
      left.token,
      "operator-mix",
      `"${not} a ${sign} b" is "(${not} a) ${sign} b", which compares 0 or 1 with ${right.value}; add brackets`,
    );
  }

  private reference({ token, member, index }: Reference): Expression {
    if (!member) return this.value(token, this.scope.require(token, this.nameRole), index);

    const process = this.scope.findProcess(token.text);
    if (!process) {
      const { kind } = this.scope.require(token, "process");
      refuse(token, `"${token.text}" is a ${kind}, not a process`);
    }
    if (!process.location) {
      refuse(token, `${token.text} is the property process, which the system cannot see`);
    }
    const { name, separator } = member;
    const local = process.locals.own(name.text);
    const isLocation = process.locations.has(name.text);
    if (separator !== "." || (local && !isLocation)) {
      if (local) return this.value(name, process.locals.require(name, "variable"), index);
      const advice = isLocation
        ? `; to test the location, write "${token.text}.${name.text}"`
        : suggestion(name.text, process.locals.ownNames());
      refuse(name, `process ${token.text} has no variable "${name.text}"${advice}`);
    }
    const position = locationNamed(name, token.text, process);
    if (index) refuse(name, `"${name.text}" is a location, not an array`);
    return this.pool.at(process.location, position);
  }

  private value(name: Token, meaning: Meaning, index: Term | undefined): Expression {
    const isArray = meaning.kind === "variable" && meaning.variable.isArray;
    if (index && !isArray) refuse(name, `"${name.text}" is not an array`);
    switch (meaning.kind) {
      case "constant":
        return this.pool.constant(meaning.value);
      case "proposition":
        return meaning.expression();
      case "variable":
        return this.element(name, meaning.variable, index);
      default:
        return refuse(name, `"${name.text}" is a ${meaning.kind} and has no value`);
    }
  }

  private element(name: Token, variable: Variable, index: Term | undefined): Expression {
    if (variable.isArray && !index) {
      this.diagnostics.warn(
        name,
        "bare-array",
        `"${name.text}" is an array, and without an index means "${name.text}[0]"`,
      );
    }
    return this.pool.read(variable, index ? this.expression(index) : this.pool.constant(0));
  }
}

export function literalValue(token: Token): number {
  const value = token.kind === "number" ? Number(token.text) : Number(token.text === "true");
  return value > 0x7fffffff ? refuse(token, "this number does not fit in 32 bits") : value;
}

function bounded(expression: Expression, start: Token): Expression {
  if (expression.depth > MAX_EXPRESSION_DEPTH) {
    refuse(start, `operators are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
  }
  if (expression.size > MAX_EXPRESSION_SIZE) {
    refuse(start, `this expression has more than ${MAX_EXPRESSION_SIZE} parts`);
  }
  return expression;
}
