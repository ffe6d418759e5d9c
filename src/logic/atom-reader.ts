import type { Diagnostics } from "../text/diagnostics.js";
import type { Token } from "../text/syntax/scanner.js";
import type { Term } from "../text/syntax/terms.js";
import type { Atom, StepKind } from "./formula.js";

/** All that the parser of formulas needs of a language. */
export interface AtomReader {
  /** Absent where there is no model, and lower-case words are propositions. */
  readonly names?: Names;
  /** The term has no operator that only formulas have. */
  read(term: Term): Atom;
  /** The steps of the channel or the process that a modality names. */
  stepsOf?(name: Token): StepKind;
  readonly diagnostics: Diagnostics;
}

/** They decide what text alone cannot: how a word is split, and whether `P->x` is an implication. */
export interface Names {
  has(word: string): boolean;
  isProcess(word: string): boolean;
  /** Whether `process.member` is a variable, and no location. */
  isVariableOf(process: string, member: string): boolean;
}
