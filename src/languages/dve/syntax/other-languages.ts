import { withoutComments } from "../../../text/comments.js";
import { refuse } from "../../../text/diagnostics.js";
import { InputError } from "../../../text/input-error.js";
import type { Span } from "../../../text/source.js";

const divine3 = (what: string, advice: string): string =>
  `${what} is syntax that only DiVinE 3 had; ${advice}`;
const WITH_MACROS = "use macros in a .mdve file";

/** In valid DVE no such name stands before "(". */
const MACRO_CALL =
  /\b(?:define|default|ifelse|ifdef|forloop|myloop|forallx|eval|divert|queue|stack|\w{1,20}_channel)\(/;

/** What gives another language away, the surest first. None of it can occur in valid DVE. */
const SIGNS: readonly [RegExp, string][] = [
  [
    /\bproctype[ \t]+\w+[ \t]*\(|\b(?:init|never)[ \t]*\{[ \t]*$/m,
    "this is Promela, the language of SPIN, and not DVE",
  ],
  [/^[ \t]*MODULE[ \t]+\w/m, "this is SMV, and not DVE; its file needs the ending .smv"],
  [/^HOA:/m, "this is an automaton, not a model; give it with --hoa"],
  [/^[ \t]*#property\b/m, "this is a file of properties, not a model; give it with --ltl-file"],
  [
    /^[ \t]*#(?:define|include|ifdef)\b/m,
    `DVE has no C preprocessor; declare a const, or ${WITH_MACROS}`,
  ],
  [MACRO_CALL, "this is a macro call, which needs a file whose name ends in .mdve"],
  [
    /\binput[ \t]+(?:const[ \t]+)?(?:byte|int)\b/,
    divine3('"input"', "declare a const, which -D can override"),
  ],
  [/\bprocess[ \t]+\w+[ \t]*\(/, divine3("a process with parameters", WITH_MACROS)],
  [/\bexpression[ \t]+\w+[ \t]*[({]/, divine3('"expression"', WITH_MACROS)],
  [
    /\bfor[ \t]*\(?[ \t]?\w+[ \t]+in\b|\bfor[ \t]*\(|\bif[ \t]*\(/,
    divine3('"for" or "if" outside a macro', WITH_MACROS),
  ],
  [
    /\bproperty[ \t]+process\b/,
    divine3('"property process"', 'write "process", and name it in "system async property NAME;"'),
  ],
  [
    /\bproperty[ \t]+(?:ltl|LTL)[ \t]+[\w{]/,
    divine3("a formula inside the model", "give it with --ltl"),
  ],
];

/** Runs a parser. If it fails on text in another language, that is what the error says. */
export function namingOtherLanguages<T>({ source }: Span, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const text = withoutComments(source.text);
    for (const [sign, message] of SIGNS) {
      const offset = sign === MACRO_CALL && source.originOf ? -1 : text.search(sign);
      if (offset >= 0) refuse({ source, offset }, message);
    }
    throw error;
  }
}

export function callsMacros(text: string): boolean {
  return MACRO_CALL.test(withoutComments(text));
}
