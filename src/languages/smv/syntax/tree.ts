// A model as it was written, before any name is looked up.

import type { Token } from "../../../text/syntax/scanner.js";

/** An expression or a formula. `token` is its first. */
export type TermSyntax = { readonly token: Token } & (
  | { readonly kind: "name" | "self" | "boolean" | "number" }
  | { readonly kind: "member"; readonly base: TermSyntax; readonly name: Token }
  | { readonly kind: "element"; readonly base: TermSyntax; readonly index: TermSyntax }
  | {
      readonly kind: "bits";
      readonly base: TermSyntax;
      readonly high: TermSyntax;
      readonly low: TermSyntax;
    }
  /** Of a builtin function or `next`; of a set; of an array. */
  | { readonly kind: "call" | "set" | "array"; readonly operands: readonly TermSyntax[] }
  | { readonly kind: "bracketed"; readonly inner: TermSyntax }
  | { readonly kind: "prefixed"; readonly operator: Operator; readonly operand: TermSyntax }
  /** Operators of one level. They group to the left, but for `->`. */
  | {
      readonly kind: "chain";
      readonly operands: readonly TermSyntax[];
      readonly operators: readonly Operator[];
    }
  /** A run of `?:` is one with an `otherwise`. */
  | { readonly kind: "case"; readonly arms: readonly Arm[]; readonly otherwise?: TermSyntax }
  /** `E[…]` or `A[…]`. */
  | {
      readonly kind: "path";
      readonly left: TermSyntax;
      readonly operator: Operator;
      readonly right: TermSyntax;
    }
);

export interface Operator {
  readonly token: Token;
  /** Of a bounded temporal operator. */
  readonly bounds?: readonly [first: Token, last: Token];
}

export interface Arm {
  readonly condition: TermSyntax;
  readonly value: TermSyntax;
}

export type TypeSyntax = { readonly token: Token } & (
  | { readonly kind: "boolean" }
  | { readonly kind: "range"; readonly min: TermSyntax; readonly max: TermSyntax }
  | { readonly kind: "enumeration"; readonly values: readonly TermSyntax[] }
  | { readonly kind: "word"; readonly isSigned: boolean; readonly width: TermSyntax }
  | {
      readonly kind: "array";
      readonly min: TermSyntax;
      readonly max: TermSyntax;
      readonly element: TypeSyntax;
    }
  | {
      readonly kind: "instance";
      readonly module: Token;
      readonly isProcess: boolean;
      readonly actuals: readonly TermSyntax[];
    }
);

/** One thing that a section says. `section` is its keyword. */
export type Statement = { readonly section: Token } & (
  | { readonly kind: "variable"; readonly name: TermSyntax; readonly type: TypeSyntax }
  | { readonly kind: "definition"; readonly name: TermSyntax; readonly value: TermSyntax }
  | {
      readonly kind: "assignment";
      /** `init` or `next`. Without one it holds in every state. */
      readonly moment?: Token;
      readonly target: TermSyntax;
      readonly value: TermSyntax;
    }
  | { readonly kind: "constant" | "inclusion"; readonly name: Token }
  | { readonly kind: "constraint"; readonly condition: TermSyntax }
  | { readonly kind: "compassion"; readonly premise: TermSyntax; readonly conclusion: TermSyntax }
  | ({ readonly kind: "specification"; readonly formula: TermSyntax } & Labels)
  | ({
      readonly kind: "computation";
      readonly extreme: Token;
      readonly from: TermSyntax;
      readonly to: TermSyntax;
    } & Labels)
);

/** What `NAME` and `IN` add. */
export interface Labels {
  readonly name?: Token;
  readonly context?: TermSyntax;
}

export interface ModuleSyntax {
  readonly name: Token;
  readonly parameters: readonly Token[];
  /** In the order of the text, on which the numbering of specifications depends. */
  readonly statements: readonly Statement[];
}

export function partsOf(term: TermSyntax): readonly TermSyntax[] {
  switch (term.kind) {
    case "member":
      return [term.base];
    case "element":
      return [term.base, term.index];
    case "bits":
      return [term.base, term.high, term.low];
    case "bracketed":
      return [term.inner];
    case "prefixed":
      return [term.operand];
    case "path":
      return [term.left, term.right];
    case "case": {
      const arms = term.arms.flatMap(({ condition, value }) => [condition, value]);
      return term.otherwise ? [...arms, term.otherwise] : arms;
    }
    default:
      return "operands" in term ? term.operands : [];
  }
}

export function unbracketed(term: TermSyntax): TermSyntax {
  return term.kind === "bracketed" ? unbracketed(term.inner) : term;
}
