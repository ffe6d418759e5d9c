// What a reader finds out about the names in a text. Only an editor listens.

import type { Position } from "./source.js";

export interface Name extends Position {
  readonly text: string;
}

// prettier-ignore
export type SymbolKind =
  | "variable" | "constant" | "enum value" | "bound name" | "channel" | "type" | "field" | "function"
  | "process" | "location" | "transition" | "module" | "property" | "proposition";

export interface Description {
  readonly kind: SymbolKind;
  /** One line, such as `constant N: int = 3`. */
  readonly text: string;
}

/** A declaration as it was written, with those inside it. */
export interface Heading {
  readonly name: Name;
  readonly kind: SymbolKind;
  readonly parts?: readonly Heading[];
}

/** It may hear the same many times, since each instance is read by itself. It calls no function before the reading is over. */
export interface SymbolListener {
  outline(headings: readonly Heading[]): void;
  declare(name: Name, describe: () => Description | undefined): void;
  use(name: Name, declaration: () => Name | undefined): void;
  /** Any of the names could stand where the word does. */
  compare(word: string, names: readonly string[]): void;
}

export let symbolListener: SymbolListener | undefined;

/** Reading never pauses, so one listener at a time is enough. */
export function listeningToSymbols<Result>(listener: SymbolListener, read: () => Result): Result {
  const outer = symbolListener;
  symbolListener = listener;
  try {
    return read();
  } finally {
    symbolListener = outer;
  }
}
