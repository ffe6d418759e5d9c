// A program as it was written, before any name is looked up.

import type { Token } from "../../text/syntax/scanner.js";

export interface ProgramSyntax {
  readonly name: Token;
  readonly variables: readonly { readonly name: Token; readonly isInput: boolean }[];
  readonly procedures: readonly Procedure[];
  readonly body: Block;
}

export interface Procedure {
  readonly name: Token;
  readonly parameters: readonly Token[];
  readonly body: Block;
}

export type Block = readonly StatementSyntax[];

export type StatementSyntax = { readonly token: Token } & (
  | { readonly kind: "skip" | "exit" | "break" }
  | { readonly kind: "assignment"; readonly target: Token; readonly value: Condition }
  | { readonly kind: "call"; readonly actuals: readonly Condition[] }
  | { readonly kind: "if"; readonly condition: Condition; readonly bodies: readonly [Block, Block] }
  | { readonly kind: "loop"; readonly condition: Condition; readonly body: Block }
  | { readonly kind: "switch"; readonly cases: readonly { condition: Condition; body: Block }[] }
  | { readonly kind: "parallel"; readonly branches: readonly Block[] }
);

export type Condition = { readonly token: Token } & (
  | { readonly kind: "name" | "true" | "false" }
  | { readonly kind: "!" | "&" | "|" | "=="; readonly operands: readonly Condition[] }
);
