import type { Language, LoadOptions, RelationalInstance } from "../../interfaces/language.js";
import { TermPool } from "../../model/terms/term-pool.js";
import { diagnostic, Diagnostics } from "../../text/diagnostics.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";
import { wholeText, type Position, type Span } from "../../text/source.js";
import { Elaborator } from "./elaborator.js";
import { Hierarchy } from "./hierarchy.js";
import { Names } from "./names.js";
import { readModel } from "./read-model.js";
import { CADENCE_LEXICON, isCadence } from "./syntax/cadence-tokens.js";
import { LEXICONS, type Dialect } from "./syntax/lexicon.js";
import { parseModules } from "./syntax/parser.js";
import { Typing } from "./values/typing.js";

export const smv: Language = {
  name: "SMV",
  endings: [".smv"],
  options: ["dialect"],
  lexicons: [LEXICONS.nusmv, CADENCE_LEXICON],
  joinsLines: false,
  load,
};

/** The `stage` says how far the reading came. */
type Attempt =
  | (RelationalInstance & { readonly openCases: readonly Position[] })
  | { readonly refusal: InputError; readonly stage: number };

function load(text: string, { file = "model", dialect }: LoadOptions): RelationalInstance {
  const span = wholeText(file, text, smv.joinsLines);
  const chosen = dialect ?? (isCadence(span.source.text) ? "cadence" : undefined);
  const first = attempt(span, chosen === "cmu" ? "old" : (chosen ?? "nusmv"));
  if (!("refusal" in first)) return first;
  const second = chosen ? first : attempt(span, "old");
  const [cause] = first.refusal.errors;
  if ("refusal" in second) {
    const [{ line = 0, column = 0 }] = second.refusal.errors;
    const lead =
      second.stage - first.stage || line - (cause.line ?? 0) || column - (cause.column ?? 0);
    throw (lead > 0 ? second : first).refusal;
  }
  const message = `${cause.message}. So the model is read in the old dialect of CMU SMV, where "!" and "mod" bind more loosely and "/" rounds down; --dialect nusmv lists the errors to mend`;
  const ofCases = second.openCases.map((token) =>
    diagnostic(
      token,
      'in the old dialect this "case" gives 1, and has no fault, where none of its conditions is true',
    ),
  );
  const warnings = [{ ...cause, message }, ...ofCases].map((each): Diagnostic => ({
    ...each,
    code: "old-dialect",
  }));
  return { ...second, warnings: [...warnings, ...second.warnings] };
}

function attempt(span: Span, dialect: Dialect): Attempt {
  let stage = 0;
  try {
    const modules = parseModules(span, dialect);
    stage++;
    const diagnostics = new Diagnostics();
    const elaborator = new Elaborator(new Names(), new Typing(new TermPool(), dialect));
    const hierarchy = diagnostics.attempt(() => new Hierarchy(modules, elaborator, diagnostics));
    diagnostics.stopOnErrors();
    stage++;
    const instance = readModel(hierarchy as Hierarchy, elaborator, diagnostics);
    return { ...instance, openCases: [...elaborator.openCases] };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error, stage };
    throw error;
  }
}
