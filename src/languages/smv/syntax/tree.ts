// A model as it was written, before any name is looked up.

import type { Token } from "../../../text/syntax/scanner.js";

/** An expression or a formula. `token` is its first. */
export type Term = { readonly token: Token } & (
  | { readonly kind: "name" | "self" | "boolean" | "number" }
  | { readonly kind: "member"; readonly base: Term; readonly name: Token }
  | { readonly kind: "element"; readonly base: Term; readonly index: Term }
  | { readonly kind: "bits"; readonly base: Term; readonly high: Term; readonly low: Term }
  /** Of a builtin function or `next`; of a set; of an array. */
  | { readonly kind: "call" | "set" | "array"; readonly operands: readonly Term[] }
  | { readonly kind: "bracketed"; readonly inner: Term }
  | { readonly kind: "prefixed"; readonly operator: Operator; readonly operand: Term }
  /** Operators of one level. They group to the left, but for `->`. */
  | {
      readonly kind: "chain";
      readonly operands: readonly Term[];
      readonly operators: readonly Operator[];
    }
  /** A run of `?:` is one with an `otherwise`. */
  | { readonly kind: "case"; readonly arms: readonly Arm[]; readonly otherwise?: Term }
  /** `E[…]` or `A[…]`. */
  | {
      readonly kind: "path";
      readonly left: Term;
      readonly operator: Operator;
      readonly right: Term;
    }
);

export interface Operator {
  readonly token: Token;
  /** Of a bounded temporal operator. */
  readonly bounds?: readonly [first: Token, last: Token];
}

export interface Arm {
  readonly condition: Term;
  readonly value: Term;
}

export type TypeSyntax = { readonly token: Token } & (
  | { readonly kind: "boolean" }
  | { readonly kind: "range"; readonly min: Term; readonly max: Term }
  | { readonly kind: "enumeration"; readonly values: readonly Term[] }
  | { readonly kind: "word"; readonly isSigned: boolean; readonly width: Term }
  | { readonly kind: "array"; readonly min: Term; readonly max: Term; readonly element: TypeSyntax }
  | {
      readonly kind: "instance";
      readonly module: Token;
      readonly isProcess: boolean;
      readonly actuals: readonly Term[];
    }
);

/** One thing that a section says. `section` is its keyword. */
export type Statement = { readonly section: Token } & (
  | { readonly kind: "variable"; readonly name: Term; readonly type: TypeSyntax }
  | { readonly kind: "definition"; readonly name: Term; readonly value: Term }
  | {
      readonly kind: "assignment";
      /** `init` or `next`. Without one it holds in every state. */
      readonly moment?: Token;
      readonly target: Term;
      readonly value: Term;
    }
  | { readonly kind: "constant" | "inclusion"; readonly name: Token }
  | { readonly kind: "constraint"; readonly condition: Term }
  | { readonly kind: "compassion"; readonly premise: Term; readonly conclusion: Term }
  | ({ readonly kind: "specification"; readonly formula: Term } & Labels)
  | ({
      readonly kind: "computation";
      readonly extreme: Token;
      readonly from: Term;
      readonly to: Term;
    } & Labels)
);

/** What `NAME` and `IN` add. */
export interface Labels {
  readonly name?: Token;
  readonly context?: Term;
}

export interface ModuleSyntax {
  readonly name: Token;
  readonly parameters: readonly Token[];
  /** In the order of the text, on which the numbering of specifications depends. */
  readonly statements: readonly Statement[];
}
