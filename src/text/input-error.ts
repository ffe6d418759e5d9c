/** The kinds of warning which say that a text may mean something else than it seems to. */
export const MISREADINGS = [
  "operator-mix",
  "chained-comparison",
  "bitwise-not",
  "bare-array",
  "long-initialiser",
  "effect-order",
  "record-pattern",
  "hidden-name",
  "ambiguous-name",
  "text-length",
  "empty-loop",
  "unbracketed-macro",
  "old-dialect",
  "dialect-matters",
  "trans-in-process",
] as const;

/** The kinds of warning, by which they can be silenced. */
export const WARNING_CODES = [
  ...MISREADINGS,
  "idle-commit",
  "unused-parameter",
  "unused-variable",
  "unpaired-channel",
  "unreachable-location",
  "false-guard",
  "stuck-commit",
  "idle-option",
  "empty-automaton",
  "unchecked-assertions",
  "unknown-option",
  "idle-accept",
  "macro-message",
  "dead-end",
  "dead-ends-unknown",
  "no-initial-state",
  "trivial-formula",
  "no-temporal-operator",
  "unused-assumption",
  "unused-procedure",
  "unused-template",
  "not-exported",
  "no-fair-run",
  "order-dependent-loop",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** A source line, or the part of it round a place, which is at index `caret`. */
export interface Excerpt {
  readonly text: string;
  readonly caret: number;
  /** Of what is to be underlined from there. */
  readonly length?: number;
}

/** An error or a warning. It has a place wherever one exists; lines and columns count from 1. */
export interface Diagnostic {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** Just after the words that it is about. */
  readonly endLine?: number;
  readonly endColumn?: number;
  readonly excerpt?: Excerpt;
  /** What macros made of the excerpt, if they changed it. */
  readonly expansion?: Excerpt;
  /** Of a warning. */
  readonly code?: WarningCode;
}

/** Bad input: nothing was checked. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly errors: readonly Diagnostic[]) {
    super(errors.map(({ message }) => message).join("\n"));
  }
}

/** No option is ignored in silence. */
export function idleOption(message: string): Diagnostic {
  return { message, code: "idle-option" };
}
