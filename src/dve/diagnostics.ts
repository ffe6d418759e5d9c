import type { Position } from "./source.js";

/** An error or a warning. It has a place wherever one exists; lines and columns count from 1. */
export interface Diagnostic {
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  /** The source line, or the part of it round the place, which is at index `caret`. */
  readonly excerpt?: { readonly text: string; readonly caret: number };
}

/** Bad input: nothing was checked. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(readonly errors: readonly Diagnostic[]) {
    super(errors.map(({ message }) => message).join("\n"));
  }
}

const EXCERPT_REACH = 100;

export function diagnostic({ source, offset }: Position, message: string): Diagnostic {
  const line = source.lineOf(offset);
  const column = source.columnOf(offset);
  const from = Math.max(0, column - 1 - EXCERPT_REACH);
  const text = source.lineText(line).slice(from, column + EXCERPT_REACH);
  return { message, file: source.file, line, column, excerpt: { text, caret: column - 1 - from } };
}

export function refuse(place: Position, message: string): never {
  throw new InputError([diagnostic(place, message)]);
}

const MAX_ERRORS = 50;
const MAX_WARNINGS = 200;

/** Gathers independent complaints, so that one run reports them all. */
export class Diagnostics {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  warn(place: Position, message: string): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push(diagnostic(place, message));
  }

  /** Runs one independent part of the work; a refusal is noted and gives `undefined`. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.errors.push(...error.errors);
    }
    if (this.errors.length >= MAX_ERRORS) this.stopOnErrors();
    return undefined;
  }

  stopOnErrors(): void {
    if (this.errors.length > 0) throw new InputError(inSourceOrder(this.errors));
  }
}

export function inSourceOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted(
    (a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0),
  );
}
