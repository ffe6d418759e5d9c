import type { Phrase } from "./matcher.js";
import { arrange, type Precedence, type TreeBuilder } from "./precedence.js";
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

const TERMS: TreeBuilder<Term> = {
  primary: readPrimary,
  prefixed: ({ token }, operand) => ({ kind: "prefixed", token, operand }),
  chain: (operands, operators) => ({
    kind: "chain",
    token: operands[0].token,
    operands,
    operators: operators.map(({ token }) => token),
  }),
};

export function readTerm(expr: Phrase, precedence: Precedence, depth: number = 0): Term {
  return arrange(expr, precedence, TERMS, depth);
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
