/** The kinds of warning, by which they can be silenced. */
export const WARNING_CODES = [
  "operator-mix",
  "long-initialiser",
  "idle-commit",
  "unused-parameter",
  "unused-variable",
  "unpaired-channel",
  "unreachable-location",
  "false-guard",
  "stuck-commit",
  "effect-order",
  "idle-option",
  "text-length",
  "chained-comparison",
  "empty-automaton",
  "ambiguous-name",
  "unchecked-assertions",
  "unknown-option",
  "idle-accept",
  "macro-message",
  "empty-loop",
  "bare-array",
  "old-dialect",
  "dead-end",
  "no-initial-state",
  "trans-in-process",
  "trivial-formula",
  "unused-assumption",
  "unused-procedure",
  "unbracketed-macro",
  "not-exported",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

/** A source line, or the part of it round a place, which is at index `caret`. */
export interface Excerpt {
  readonly text: string;
  readonly caret: number;
}

/** An error or a warning. It has a place wherever one exists; lines and columns count from 1. */
export interface Diagnostic {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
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
