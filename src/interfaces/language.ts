// What a language offers: it reads a model and the formulas over it, and says what a step is.

import type { Formula } from "../logic/formula.js";
import type { Definition } from "../logic/ltl-file.js";
import type { FormulaOptions } from "../logic/parser.js";
import type { Expression } from "../model/expression.js";
import type { Step } from "../model/step.js";
import type { Places, System, Transition } from "../model/system.js";
import type { State } from "../model/variable.js";
import type { Diagnostics } from "../text/diagnostics.js";
import type { Diagnostic } from "../text/input-error.js";
import type { Span } from "../text/source.js";

/** The values of `-D`. */
export type Parameters = Readonly<Record<string, string | number>>;

export interface LoadOptions {
  /** The name that messages give the text. Its ending chooses the language. */
  readonly file?: string;
  /** Whether storing a value that does not fit is a fault (the default) or wraps round. */
  readonly overflow?: "error" | "wrap";
  /** Whether it is macro text. By default it is if `file` ends in `.mdve`, or has no ending and macros are called. */
  readonly macros?: boolean;
  /** Macros to define beforehand; in plain DVE, values for constants. */
  readonly parameters?: Parameters;
}

export interface Language {
  /** Of its files, such as ".dve". */
  readonly endings: readonly string[];
  /** Throws an `InputError` that lists what is wrong with the text. */
  load(text: string, options: LoadOptions): Instance;
}

/** A checked model, with its parameters given. Engines get only its `system`. */
export interface Instance extends Interpreter {
  readonly warnings: readonly Diagnostic[];
  readonly places: Places;
  /** Later groups of definitions hide earlier ones. */
  formulaReader(
    definitions: readonly (readonly Definition[])[],
    diagnostics: Diagnostics,
  ): FormulaReader;
  /** In words, why a transition takes part in no step from a state. */
  readonly whyDisabled?: (state: State, transition: Transition) => string;
}

/** The definition of the language, on which every trace is replayed. */
export interface Interpreter {
  readonly system: System;
  /** Faulting steps included. A deadlock has none. */
  stepsFrom(state: State): Step[];
}

export interface FormulaReader {
  formula(text: Span, options?: FormulaOptions): Formula;
  /** An expression of the language, or the name of a proposition. */
  value(text: Span): Expression;
  /** The text of each definition that has been read. */
  readonly used: ReadonlyMap<string, string>;
}
