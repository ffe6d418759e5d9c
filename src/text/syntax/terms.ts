import { refuse } from "../diagnostics.js";
import { MAX_EXPRESSION_DEPTH } from "../limits.js";
import type { Phrase } from "./matcher.js";
import type { Token } from "./scanner.js";

/** An expression or a formula as it was written. `token` is its first. */
export type Term = Literal | Reference | Length | Prefixed | Chain | Bracketed;

export interface Literal {
  readonly kind: "literal";
  readonly token: Token;
}

/** `x`, `a[i]`, `P.s`, `P->x` or `P->a[i]`. */
export interface Reference {
  readonly kind: "reference";
  readonly token: Token;
  readonly member?: { readonly separator: string; readonly name: Token };
  readonly index?: Term;
}

/** `len(c)`. */
export interface Length {
  readonly kind: "length";
  readonly token: Token;
  readonly channel: Term;
}

export interface Prefixed {
  readonly kind: "prefixed";
  readonly token: Token;
  readonly operand: Term;
}

/** Operands joined by operators of one precedence level. */
export interface Chain {
  readonly kind: "chain";
  readonly token: Token;
  readonly operands: readonly Term[];
  readonly operators: readonly Token[];
}

export interface Bracketed {
  readonly kind: "bracketed";
  readonly token: Token;
  readonly inner: Term;
}

export function subtermsOf(term: Term): readonly Term[] {
  if (term.kind === "chain") return term.operands;
  if (term.kind === "prefixed") return [term.operand];
  if (term.kind === "bracketed") return [term.inner];
  return term.kind === "reference" && term.index ? [term.index] : [];
}

/** The level of each operator; a higher one binds more tightly. */
export interface Precedence {
  infix(operator: string): number;
  prefix(operator: string): number;
}

/** Turns the flat operator list of an `Expr` into a tree, by precedence climbing. */
export function readTerm(expr: Phrase, precedence: Precedence, depth: number = 0): Term {
  const parts = expr.parts;
  let next = 0;
  const nextLevel = (): number =>
    next < parts.length ? precedence.infix(parts[next].token.text) : -1;

  function operand(
    prefixes: readonly Phrase[],
    used: number,
    primary: Phrase,
    depth: number,
  ): Term {
    if (depth > MAX_EXPRESSION_DEPTH) {
      refuse(primary.token, `operators are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
    }
    if (used === prefixes.length) return readPrimary(primary, precedence, depth);
    const { token } = prefixes[used];
    const first = operand(prefixes, used + 1, primary, depth + 1);
    return {
      kind: "prefixed",
      token,
      operand: extend(first, precedence.prefix(token.text), depth + 1),
    };
  }

  function climb(lowestLevel: number, depth: number): Term {
    const [prefixes, primary] = parts[next++].parts;
    return extend(operand(prefixes.parts, 0, primary, depth), lowestLevel, depth);
  }

  function extend(left: Term, lowestLevel: number, depth: number): Term {
    for (let level = nextLevel(); level >= lowestLevel; level = nextLevel()) {
      const operands = [left];
      const operators: Token[] = [];
      while (nextLevel() === level) {
        operators.push(parts[next++].token);
        operands.push(climb(level + 1, depth + 1));
      }
      left = { kind: "chain", token: left.token, operands, operators };
    }
    return left;
  }

  return climb(0, depth);
}

function readPrimary(primary: Phrase, precedence: Precedence, depth: number): Term {
  const { token } = primary;
  switch (primary.rule) {
    case "Reference":
      return readReference(primary, precedence, depth);
    case "Length":
      return { kind: "length", token, channel: readEnclosed(primary.parts[1], precedence, depth) };
    case "Bracketed":
      return { kind: "bracketed", token, inner: readEnclosed(primary, precedence, depth) };
    default:
      return { kind: "literal", token };
  }
}

export function readReference(
  reference: Phrase,
  precedence: Precedence,
  depth: number = 0,
): Reference {
  const [name, member, index] = reference.parts;
  const [separator, memberName] = member.optional?.parts ?? [];
  return {
    kind: "reference",
    token: name.token,
    member: separator && { separator: separator.token.text, name: memberName.token },
    index: index.optional && readEnclosed(index.optional, precedence, depth),
  };
}

/** The expression inside an `Index` or a `Bracketed`. */
export function readEnclosed(brackets: Phrase, precedence: Precedence, depth: number = 0): Term {
  return readTerm(brackets.parts[1].open("Expr"), precedence, depth + 1);
}
