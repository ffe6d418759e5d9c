import type { Language, LoadOptions, RelationalInstance } from "../../interfaces/language.js";
import { TermPool } from "../../model/terms/term-pool.js";
import { Diagnostics, placeOf } from "../../text/diagnostics.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";
import { wholeText, type Span } from "../../text/source.js";
import { symbolListener } from "../../text/symbols.js";
import { Differences } from "./syntax/differences.js";
import { Elaborator } from "./elaborator.js";
import { Hierarchy } from "./hierarchy.js";
import { Names } from "./names.js";
import { readModel } from "./read-model.js";
import { CADENCE_LEXICON, isCadence } from "./syntax/cadence-tokens.js";
import { LEXICONS, type Dialect } from "./syntax/lexicon.js";
import { headingOf } from "./syntax/outline.js";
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
interface Failure {
  readonly refusal: InputError;
  readonly stage: number;
}

/**
 * The two dialects of sections differ only in keywords, precedence and types, and in those the first
 * is no stricter than NuSMV. So if only the old one reads a file, NuSMV refuses it too.
 */
function load(text: string, { file = "model", dialect }: LoadOptions): RelationalInstance {
  const span = wholeText(file, text, smv.joinsLines);
  const chosen = dialect ?? (isCadence(span.source.text) ? "cadence" : undefined);
  const first = attempt(span, chosen === "cmu" ? "old" : (chosen ?? "nusmv"));
  if (!("refusal" in first)) return first;
  if (chosen) throw first.refusal;
  const second = attempt(span, "old", new Differences());
  if ("refusal" in second) throw (gotFurther(second, first) ? second : first).refusal;

  const [cause] = first.refusal.errors;
  const warning: Diagnostic = {
    ...cause,
    code: "old-dialect",
    message: `${cause.message}. So the model is read in the old dialect of CMU SMV; --dialect nusmv lists the errors to mend`,
  };
  return { ...second, detectedDialect: "cmu", warnings: [warning, ...second.warnings] };
}

function gotFurther(old: Failure, nusmv: Failure): boolean {
  const [[own], [other]] = [old.refusal.errors, nusmv.refusal.errors];
  const lead =
    old.stage - nusmv.stage ||
    (own.line ?? 0) - (other.line ?? 0) ||
    (own.column ?? 0) - (other.column ?? 0);
  return lead > 0 && !(old.stage === 0 && isAtNewerSyntax(own));
}

/** An error at `word[8]` or `toint(w)` shows that the file is not in the old dialect at all. */
function isAtNewerSyntax(error: Diagnostic): boolean {
  const place = placeOf(error);
  if (!place) return false;
  const { source, offset } = place;
  const around = source.text.slice(Math.max(0, offset - 12), offset + 8);
  const { nusmv, old } = LEXICONS;
  return [...around.matchAll(/\b\w+(?=\s*[([])|\bNAME\b/g)].some(
    ([word]) => nusmv.keywords.has(word) && !old.keywords.has(word),
  );
}

function attempt(
  span: Span,
  dialect: Dialect,
  differences?: Differences,
): RelationalInstance | Failure {
  let stage = 0;
  try {
    const modules = parseModules(span, dialect);
    symbolListener?.outline(modules.map(headingOf));
    stage++;
    const diagnostics = new Diagnostics();
    const elaborator = new Elaborator(
      new Names(),
      new Typing(new TermPool(), dialect, differences),
    );
    const hierarchy = diagnostics.attempt(() => new Hierarchy(modules, elaborator, diagnostics));
    diagnostics.stopOnErrors();
    stage++;
    return readModel(hierarchy as Hierarchy, elaborator, diagnostics);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error, stage };
    throw error;
  }
}
