import { DIALECTS, type LoadOptions } from "../interfaces/language.js";
import { aFlag, aTable, aText, oneOf, readOptions, type Schema } from "./input/arguments.js";
import { modelIn, type Model } from "./input/models.js";
import { languageOf } from "./registry/languages.js";

const OPTIONS: Schema<LoadOptions> = {
  file: aText,
  parameters: aTable,
  overflow: oneOf("error", "wrap"),
  macros: aFlag,
  dialect: oneOf(...DIALECTS),
};

/** Reads the text of a model. Throws an `InputError` that lists what is wrong with it. */
export function loadModel(text: string, given: LoadOptions = {}): Model {
  aText(text, "text");
  const [options, unknown] = readOptions(given, OPTIONS);
  return modelIn(languageOf(options), text, options, unknown);
}
