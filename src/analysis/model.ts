import type { Diagnostic } from "../dve/diagnostics.js";
import { readModel, type ReadModel } from "../dve/read-model.js";
import { wholeText } from "../dve/source.js";
import { compile, type Program } from "../system/program.js";
import type { RangeAnalysis } from "../system/ranges.js";

export interface LoadOptions {
  /** The name that messages give the text. */
  readonly file?: string;
  /** Whether storing a value that does not fit is a fault (the default) or wraps round. */
  readonly overflow?: "error" | "wrap";
}

/** A checked model, made by `loadModel`. */
export interface Model {
  readonly file: string;
  readonly warnings: readonly Diagnostic[];
}

export interface CompiledModel extends ReadModel {
  readonly program: Program;
  readonly ranges: RangeAnalysis;
}

const internals = new WeakMap<Model, CompiledModel>();

/** Reads DVE text. Throws an `InputError` that lists what is wrong with it. */
export function loadModel(
  text: string,
  { file = "model", overflow = "error" }: LoadOptions = {},
): Model {
  const read = readModel(wholeText(file, text), overflow);
  const model = { file, warnings: read.warnings };
  internals.set(model, { ...read, ...compile(read.model, read.pool) });
  return model;
}

export function internalsOf(model: Model): CompiledModel {
  const compiled = internals.get(model);
  if (!compiled) throw new TypeError("expected a model made by loadModel");
  return compiled;
}

/** Only the interpreter sees the change: the compiled program stays as it is. */
export function withOverflow(compiled: CompiledModel, overflow: "error" | "wrap"): CompiledModel {
  return { ...compiled, model: { ...compiled.model, overflow } };
}
