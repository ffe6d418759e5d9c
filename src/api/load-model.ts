import { compile, type Program } from "../explicit/compiler/program.js";
import { FORMAT, type ExpansionReport, type Parameters } from "../interfaces/results.js";
import { warnOfMistakes } from "../languages/dve/lint/mistakes.js";
import { expandMacros, type Expanded } from "../languages/dve/macros/expand.js";
import { readModel, type ReadModel } from "../languages/dve/read-model.js";
import { explainingIdioms } from "../languages/dve/syntax/idioms.js";
import { callsMacros } from "../languages/dve/syntax/other-languages.js";
import type { RangeAnalysis } from "../model/ranges.js";
import { Diagnostics, inSourceOrder } from "../text/diagnostics.js";
import { InputError, type Diagnostic } from "../text/input-error.js";
import { wholeText, type Span } from "../text/source.js";
import { suggestion } from "../text/suggestion.js";
import {
  aFlag,
  aTable,
  aText,
  oneOf,
  readOptions,
  refuseArgument,
  type Schema,
} from "./input/arguments.js";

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

const EXPAND_OPTIONS = { file: aText, parameters: aTable };
const LOAD_OPTIONS: Schema<LoadOptions> = {
  ...EXPAND_OPTIONS,
  overflow: oneOf("error", "wrap"),
  macros: aFlag,
};

const internals = new WeakMap<Model, CompiledModel>();

/** Reads DVE text, or macro text. Throws an `InputError` that lists what is wrong with it. */
export function loadModel(text: string, given: LoadOptions = {}): Model {
  aText(text, "text");
  const [options, unknown] = readOptions(given, LOAD_OPTIONS);
  const { file = "model", overflow = "error" } = options;
  const parameters = parametersOf(options);
  const expanded = hasMacros(text, options)
    ? expandMacros(wholeText(file, text).source, parameters)
    : undefined;
  const span: Span = expanded?.span ?? wholeText(file, text);
  const diagnostics = new Diagnostics();
  const read = explainingIdioms(() =>
    readModel(span, overflow, expanded ? new Map() : parameters, diagnostics),
  );
  const { program, ranges } = compile(read.model, read.pool);
  warnOfMistakes(read, program.actions, diagnostics);

  for (const [name, place] of expanded?.countedNames ?? []) {
    if (read.model.variables.some((each) => each.name === name && each.role === "data"))
      diagnostics.warn(
        place,
        "text-length",
        `"len" counts the letters of "${name}", which is a variable and no channel`,
      );
  }
  // Formulas are not expanded, but may speak of the model's sizes.
  for (const [name, value] of expanded?.numbers ?? []) {
    if (!read.scope.own(name))
      read.scope.declare({ ...span, kind: "name", text: name }, { kind: "constant", value });
  }
  const unused = expanded ? macroWarnings(file, expanded) : idleConstants(file, parameters, read);
  const model = { file, warnings: [...unknown, ...unused, ...inSourceOrder(diagnostics.warnings)] };
  internals.set(model, { ...read, program, ranges, text, options });
  return model;
}

/** The DVE text that macro text stands for. It need not be a correct model. */
export function expand(
  text: string,
  given: Pick<LoadOptions, "file" | "parameters"> = {},
): ExpansionReport {
  aText(text, "text");
  const [options, unknown] = readOptions<typeof given>(given, EXPAND_OPTIONS);
  const { file = "model" } = options;
  const parameters = parametersOf(options);
  const { source } = wholeText(file, text);
  if (/\.dve$/i.test(file) && !callsMacros(text)) {
    if (parameters.size > 0)
      throw new InputError([
        { message: "this is plain DVE, whose text a parameter does not change", file },
      ]);
    return { format: FORMAT, warnings: unknown, text: source.text };
  }
  const expanded = expandMacros(source, parameters);
  return {
    format: FORMAT,
    warnings: [...unknown, ...macroWarnings(file, expanded)],
    text: expanded.span.source.text,
  };
}

export function internalsOf(model: Model): CompiledModel {
  return internals.get(model) ?? refuseArgument("model", "what loadModel gives", model);
}

/** The same text, read with other options. */
export function reloaded(model: Model, changes: LoadOptions): CompiledModel {
  const compiled = internalsOf(model);
  const options = { ...compiled.options, ...changes };
  const isSame =
    compiled.model.overflow === (options.overflow ?? "error") &&
    JSON.stringify(options.parameters ?? {}) === JSON.stringify(compiled.options.parameters ?? {});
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

function macroWarnings(
  file: string,
  { idleParameters, numbers, warnings }: Expanded,
): Diagnostic[] {
  return [...idleParameters]
    .map(([name, isRedefined]) =>
      idleParameter(
        file,
        name,
        isRedefined
          ? `the file defines it anew; write default(${name}, …) there`
          : `the model never uses that macro${suggestion(
              name,
              [...numbers.keys()].filter((each) => each !== name),
            )}`,
      ),
    )
    .concat(warnings);
}

function idleConstants(
  file: string,
  parameters: ReadonlyMap<string, string>,
  { constantNames }: ReadModel,
): Diagnostic[] {
  return [...parameters.keys()]
    .filter((name) => !constantNames.has(name))
    .map((name) =>
      idleParameter(file, name, `the model has no such constant${suggestion(name, constantNames)}`),
    );
}

function idleParameter(file: string, name: string, cause: string): Diagnostic {
  return {
    message: `the parameter "${name}" changes nothing: ${cause}`,
    file,
    code: "unused-parameter",
  };
}
