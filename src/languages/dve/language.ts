import type { Language, LoadOptions, ProcessInstance } from "../../interfaces/language.js";
import { Diagnostics, inSourceOrder } from "../../text/diagnostics.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";
import { wholeText, type Span } from "../../text/source.js";
import { whyDisabled } from "./disabled.js";
import { stepsFrom } from "./interpreter.js";
import { warnOfMistakes } from "./mistakes.js";
import { expandMacros } from "./macros/expand.js";
import { idleConstants, macroWarnings, parametersOf } from "./parameters.js";
import { formulaReaderOf, specificationsOf } from "./formulas.js";
import { readModel } from "./read-model.js";
import { explainingIdioms } from "./syntax/idioms.js";
import { DVE_LEXICON, KEYWORDS, UNRESERVED_KEYWORDS } from "./syntax/lexicon.js";
import { callsMacros } from "./syntax/other-languages.js";
import { NUMBER } from "./checking/conversions.js";
import { narrowed } from "./checking/declarations.js";
import { isPlain } from "./checking/check-model.js";
import { flatTextOf } from "./flat/model.js";
import { parseModel } from "./syntax/parser.js";

export const dve: Language = {
  name: "DVE",
  endings: [".dve", ".mdve"],
  options: ["overflow", "macros", "parameters"],
  lexicons: [{ ...DVE_LEXICON, keywords: new Set([...KEYWORDS, ...UNRESERVED_KEYWORDS]) }],
  joinsLines: true,
  load,
};

function load(text: string, options: LoadOptions): ProcessInstance {
  const { file = "model", overflow = "error" } = options;
  const parameters = parametersOf(options);
  const expanded = hasMacros(text, options)
    ? expandMacros(wholeText(file, text).source, parameters)
    : undefined;
  const span = expanded?.span ?? wholeText(file, text);
  const diagnostics = new Diagnostics();
  const read = explainingIdioms(() =>
    readModel(span, overflow, expanded ? new Map() : parameters, diagnostics),
  );
  const {
    system,
    places,
    checker: { scope },
  } = read;
  // Formulas are not expanded, but may speak of the model's sizes.
  for (const [name, value] of expanded?.numbers ?? []) {
    if (!scope.own(name))
      scope.declare(
        { ...span, kind: "name", text: name },
        { kind: "constant", type: narrowed(NUMBER, value), cells: [value] },
      );
  }
  const specifications = specificationsOf(read, diagnostics);
  warnOfMistakes(read, diagnostics);
  explainingIdioms(() => diagnostics.stopOnErrors());
  for (const [name, place] of expanded?.countedNames ?? []) {
    if (system.variables.some((each) => each.name === name && each.role === "data"))
      diagnostics.warn(
        place,
        "text-length",
        `"len" counts the letters of "${name}", which is a variable and no channel`,
      );
  }

  const ofParameters = expanded
    ? macroWarnings(file, expanded)
    : idleConstants(file, parameters, read);
  return {
    system,
    places,
    specifications: specifications.length > 0 ? specifications : undefined,
    warnings: [...ofParameters, ...inSourceOrder(diagnostics.warnings)],
    stepsFrom: (state) => stepsFrom(system, state),
    formulaReader: (definitions, complaints) => formulaReaderOf(read, definitions, complaints),
    whyDisabled: (state, transition) => whyDisabled(system, state, transition),
  };
}

/** The text that macros stand for, which need not be a correct model; or a model with types or templates as a flat one. */
export function expandText(
  text: string,
  options: LoadOptions,
): { text: string; warnings: Diagnostic[] } {
  const { file = "model" } = options;
  const parameters = parametersOf(options);
  const { source } = wholeText(file, text);
  if (/\.dve$/i.test(file) && !callsMacros(text)) {
    const flat = flattened(wholeText(file, text), parameters);
    if (flat) return flat;
    if (parameters.size > 0)
      throw new InputError([
        { message: "this is plain DVE, whose text a parameter does not change", file },
      ]);
    return { text: source.text, warnings: [] };
  }
  const expanded = expandMacros(source, parameters);
  return { text: expanded.span.source.text, warnings: macroWarnings(file, expanded) };
}

/** Nothing, if it is flat already. */
function flattened(
  span: Span,
  parameters: ReadonlyMap<string, string>,
): { text: string; warnings: Diagnostic[] } | undefined {
  const diagnostics = new Diagnostics();
  if (diagnostics.attempt(() => parseModel(span, diagnostics))?.declarations.every(isPlain) ?? true)
    return undefined;
  return explainingIdioms(() => {
    const read = readModel(span, "error", parameters, diagnostics);
    const specifications = specificationsOf(read, diagnostics);
    diagnostics.stopOnErrors();
    const { text, warnings } = flatTextOf(read, specifications);
    return { text, warnings: [...idleConstants(span.source.file, parameters, read), ...warnings] };
  });
}

function hasMacros(text: string, { file = "", macros }: LoadOptions): boolean {
  return macros ?? (/\.\w+$/.test(file) ? /\.mdve$/i.test(file) : callsMacros(text));
}
