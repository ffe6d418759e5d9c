import { Diagnostics, inSourceOrder } from "../dve/diagnostics.js";
import { InputError, type Diagnostic } from "../dve/input-error.js";
import { expandMacros } from "../dve/macros/expand.js";
import { readModel, type ReadModel } from "../dve/read-model.js";
import { wholeText, type Span } from "../dve/source.js";
import { suggestion } from "../dve/suggestion.js";
import { callsMacros } from "../dve/syntax/other-languages.js";
import { warnOfMistakes } from "../lint/mistakes.js";
import { compile, type Program } from "../system/program.js";
import type { RangeAnalysis } from "../system/ranges.js";
import { FORMAT, type ExpansionReport, type Parameters } from "./results.js";

export interface LoadOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Whether storing a value that does not fit is a fault (the default) or wraps round. */
  readonly overflow?: "error" | "wrap";
  /** Whether it is macro text. By default it is if `file` ends in `.mdve`, or has no ending and macros are called. */
  readonly macros?: boolean;
  /** Macros to define beforehand; in plain DVE, values for constants. */
  readonly parameters?: Parameters;
}

/** A checked model, made by `loadModel`. */
export interface Model {
  readonly file: string;
  readonly warnings: readonly Diagnostic[];
}

export interface CompiledModel extends ReadModel {
  readonly program: Program;
  readonly ranges: RangeAnalysis;
  /** What it was loaded from. */
  readonly text: string;
  readonly options: LoadOptions;
}

const internals = new WeakMap<Model, CompiledModel>();

/** Reads DVE text, or macro text. Throws an `InputError` that lists what is wrong with it. */
export function loadModel(text: string, options: LoadOptions = {}): Model {
  const { file = "model", overflow = "error" } = options;
  const parameters = parametersOf(options);
  const expanded = hasMacros(text, options)
    ? expandMacros(wholeText(file, text).source, parameters)
    : undefined;
  const span: Span = expanded?.span ?? wholeText(file, text);
  const diagnostics = new Diagnostics();
  const read = readModel(span, overflow, expanded ? new Map() : parameters, diagnostics);
  const { program, ranges } = compile(read.model, read.pool);
  warnOfMistakes(read, program.actions, diagnostics);

  const unused = expanded
    ? unusedParameters(file, parameters, expanded.usedNames, "macro")
    : unusedParameters(file, parameters, read.constantNames, "constant");
  const model = { file, warnings: [...unused, ...inSourceOrder(diagnostics.warnings)] };
  internals.set(model, { ...read, program, ranges, text, options });
  return model;
}

/** The DVE text that macro text stands for. It need not be a correct model. */
export function expand(
  text: string,
  options: Pick<LoadOptions, "file" | "parameters"> = {},
): ExpansionReport {
  const { file = "model" } = options;
  const parameters = parametersOf(options);
  const { span, usedNames } = expandMacros(wholeText(file, text).source, parameters);
  return {
    format: FORMAT,
    warnings: unusedParameters(file, parameters, usedNames, "macro"),
    text: span.source.text,
  };
}

export function internalsOf(model: Model): CompiledModel {
  const compiled = internals.get(model);
  if (!compiled) throw new TypeError("expected a model made by loadModel");
  return compiled;
}

/** The same text, read with other options. */
export function reloaded(model: Model, changes: LoadOptions): CompiledModel {
  const compiled = internalsOf(model);
  const options = { ...compiled.options, ...changes };
  const isSame =
    compiled.model.overflow === (options.overflow ?? "error") &&
    options.parameters === compiled.options.parameters;
  return isSame ? compiled : internalsOf(loadModel(compiled.text, options));
}

/** For a result; nothing if there are none. */
export function parametersIn({
  options: { parameters = {} },
}: CompiledModel): Parameters | undefined {
  return Object.keys(parameters).length > 0 ? parameters : undefined;
}

function hasMacros(text: string, { file = "", macros }: LoadOptions): boolean {
  return macros ?? (/\.\w+$/.test(file) ? /\.mdve$/i.test(file) : callsMacros(text));
}

function parametersOf({ parameters = {} }: LoadOptions): Map<string, string> {
  const wrong = Object.keys(parameters).find((name) => !/^[A-Za-z_]\w*$/.test(name));
  if (wrong !== undefined)
    throw new InputError([{ message: `"${wrong}" cannot be the name of a parameter` }]);
  return new Map(Object.entries(parameters).map(([name, value]) => [name, `${value}`]));
}

function unusedParameters(
  file: string,
  parameters: ReadonlyMap<string, string>,
  used: ReadonlySet<string>,
  kind: string,
): Diagnostic[] {
  return [...parameters.keys()]
    .filter((name) => !used.has(name))
    .map((name) => ({
      message: `the parameter "${name}" changes nothing: the model uses no such ${kind}${suggestion(name, used)}`,
      file,
      code: "unused-parameter",
    }));
}
