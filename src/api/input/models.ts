// A model is a small public object. What it stands for is kept here.

import { semanticsOfPushdown } from "../../evidence/pushdown/semantics.js";
import { semanticsOfRelations } from "../../evidence/relational/semantics.js";
import { semanticsOfProcesses, type Semantics } from "../../evidence/semantics.js";
import type {
  Instance,
  Language,
  LoadOptions,
  ProcessInstance,
} from "../../interfaces/language.js";
import type { Context } from "../../interfaces/results.js";
import { isOfProcesses, isPushdown } from "../../interfaces/systems.js";
import { InputError, type Diagnostic } from "../../text/input-error.js";
import { refuseArgument } from "./arguments.js";

/** A checked model, made by `loadModel`. */
export interface Model {
  readonly file: string;
  readonly warnings: readonly Diagnostic[];
}

/** An instance, with what it was loaded from. */
export type LoadedModel = Instance & {
  readonly semantics: Semantics;
  readonly language: Language;
  readonly text: string;
  readonly options: LoadOptions;
};

const internals = new WeakMap<Model, LoadedModel>();

export function modelIn(
  language: Language,
  text: string,
  options: LoadOptions = {},
  more: readonly Diagnostic[] = [],
): Model {
  const instance = language.load(text, options);
  const model = { file: options.file ?? "model", warnings: [...more, ...instance.warnings] };
  const semantics = semanticsOf(instance);
  internals.set(model, { ...instance, semantics, language, text, options });
  return model;
}

function semanticsOf(instance: Instance): Semantics {
  if (hasProcesses(instance)) return semanticsOfProcesses(instance);
  const { system } = instance;
  return isPushdown(system) ? semanticsOfPushdown(system) : semanticsOfRelations(system);
}

export function hasProcesses(instance: Instance): instance is ProcessInstance {
  return isOfProcesses(instance.system);
}

/** For what only makes sense of processes with locations and transitions. */
export function withProcesses(model: LoadedModel, feature: string): LoadedModel & ProcessInstance {
  if (hasProcesses(model)) return model;
  throw new InputError([
    { message: `${feature} cannot be combined with ${model.language.name} models` },
  ]);
}

export function internalsOf(model: Model): LoadedModel {
  return internals.get(model) ?? refuseArgument("model", "what loadModel gives", model);
}

/** The same text, read with other options. */
export function reloaded(
  model: Model,
  changes: Pick<LoadOptions, "parameters" | "overflow" | "dialect">,
): LoadedModel {
  const loaded = internalsOf(model);
  const options = { ...loaded.options, ...changes };
  const isSame = JSON.stringify(settingOf(loaded)) === JSON.stringify(settingOf({ options }));
  return isSame ? loaded : internalsOf(modelIn(loaded.language, loaded.text, options));
}

/** What a result must tell of how its model was loaded. */
export function settingOf({
  options: { overflow, parameters = {}, dialect },
}: Pick<LoadedModel, "options">): Pick<Context, "overflow" | "parameters" | "dialect"> {
  return {
    dialect,
    overflow: overflow === "wrap" ? overflow : undefined,
    parameters: Object.keys(parameters).length > 0 ? parameters : undefined,
  };
}
