// A model as it was written, before any name is looked up.

import type { Token } from "../../../text/syntax/scanner.js";
import type { Reference, Term } from "../../../text/syntax/terms.js";

export interface ModelSyntax {
  readonly declarations: readonly (VariableSyntax | ChannelSyntax)[];
  readonly processes: readonly ProcessSyntax[];
  /** `async` or `sync`. */
  readonly composition: Token;
  readonly property?: Token;
}

export interface VariableSyntax {
  readonly kind: "variable";
  readonly name: Token;
  readonly isConstant: boolean;
  readonly type: Token;
  readonly size?: Term;
  readonly initial?: Term | Term[];
}

export interface ChannelSyntax {
  readonly kind: "channel";
  readonly name: Token;
  readonly types?: readonly Token[];
  readonly capacity?: Term;
}

export interface ProcessSyntax {
  readonly name: Token;
  readonly variables: readonly VariableSyntax[];
  readonly locations: readonly Token[];
  readonly initial: readonly Token[];
  readonly committed: readonly Token[];
  readonly accepting: readonly Token[];
  readonly assertions: readonly { readonly location: Token; readonly condition: Term }[];
  readonly transitions: readonly TransitionSyntax[];
}

export interface TransitionSyntax {
  readonly start: Token;
  /** Absent where it is that of the transition before. */
  readonly from?: Token;
  readonly to: Token;
  readonly guard?: Term;
  readonly sync?: SyncSyntax;
  readonly effects: readonly { readonly target: Reference; readonly value: Term }[];
  readonly cost?: readonly [numerator: Token, denominator: Token];
  readonly time?: Token;
}

export interface SyncSyntax {
  readonly channel: Token;
  readonly isSend: boolean;
  readonly items: readonly Term[];
}
