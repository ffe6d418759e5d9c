// A model is a small public object. What it stands for is kept here.

import type { Instance, Language, LoadOptions } from "../../interfaces/language.js";
import type { Context } from "../../interfaces/results.js";
import type { Diagnostic } from "../../text/input-error.js";
import { refuseArgument } from "./arguments.js";

/** A checked model, made by `loadModel`. */
export interface Model {
  readonly file: string;
  readonly warnings: readonly Diagnostic[];
}

/** An instance, with what it was loaded from. */
export interface LoadedModel extends Instance {
  readonly language: Language;
  readonly text: string;
  readonly options: LoadOptions;
}

const internals = new WeakMap<Model, LoadedModel>();

export function modelIn(
  language: Language,
  text: string,
  options: LoadOptions = {},
  more: readonly Diagnostic[] = [],
): Model {
  const instance = language.load(text, options);
  const model = { file: options.file ?? "model", warnings: [...more, ...instance.warnings] };
  internals.set(model, { ...instance, language, text, options });
  return model;
}

export function internalsOf(model: Model): LoadedModel {
  return internals.get(model) ?? refuseArgument("model", "what loadModel gives", model);
}

/** The same text, read with other options. */
export function reloaded(
  model: Model,
  changes: Pick<LoadOptions, "parameters" | "overflow">,
): LoadedModel {
  const loaded = internalsOf(model);
  const options = { ...loaded.options, ...changes };
  const isSame = JSON.stringify(settingOf(loaded)) === JSON.stringify(settingOf({ options }));
  return isSame ? loaded : internalsOf(modelIn(loaded.language, loaded.text, options));
}

/** What a result must tell of how its model was loaded. */
export function settingOf({
  options: { overflow, parameters = {} },
}: Pick<LoadedModel, "options">): Pick<Context, "overflow" | "parameters"> {
  return {
    overflow: overflow === "wrap" ? overflow : undefined,
    parameters: Object.keys(parameters).length > 0 ? parameters : undefined,
  };
}
