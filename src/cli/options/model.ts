import type { InferredOptionTypes, Options } from "yargs";
import { loadModel, WARNING_CODES, type Model } from "../../index.js";
import { readText, type TextFile } from "../files.js";
import { oneOf, repeated, usageError } from "./kinds.js";
import type { Output } from "../output.js";

type Parameters = Record<string, string>;

const MAX_INSTANCES = 1000;

export const MODEL_FILE = {
  type: "string",
  demandOption: true,
  describe: "A .dve or .mdve file, or - for standard input",
} as const;
export const MODEL_FILES = { ...MODEL_FILE, array: true, describe: ".dve or .mdve files" } as const;

export const WARNING_OPTIONS = {
  silence: repeated("silence", "A kind of warning to leave out, or all"),
} satisfies Record<string, Options>;

export const PARAMETER_OPTIONS = {
  D: repeated("D", "NAME=VALUE: a macro parameter, or a const's value"),
  ...WARNING_OPTIONS,
} satisfies Record<string, Options>;

export const MODEL_OPTIONS = {
  ...PARAMETER_OPTIONS,
  overflow: oneOf("overflow", "A value that does not fit: error (default) or wrap", [
    "error",
    "wrap",
  ]),
} satisfies Record<string, Options>;

type Given = Partial<InferredOptionTypes<typeof MODEL_OPTIONS>>;

export function openModel(file: string, given: Given, output: Output): Model {
  return load(readText(file), oneInstance(given), given, output);
}

/** A model for each file, and each combination of values in the ranges of `-D`. */
export function openModels(
  files: readonly string[],
  given: Given,
  output: Output,
): { models: Model[]; isOne: boolean } {
  const { instances, hasRange } = instancesOf(given);
  const models = files
    .map(readText)
    .flatMap((text) => instances.map((each) => load(text, each, given, output)));
  return { models, isOne: files.length === 1 && !hasRange };
}

export function oneInstance(given: Given): Parameters {
  const { instances, hasRange } = instancesOf(given);
  return hasRange ? usageError('only "stats" and "reduction" take a range in -D') : instances[0];
}

export function silenceWarnings({ silence = [] }: Given, output: Output): void {
  const unknown = silence.find((code) => !["all", ...WARNING_CODES].includes(code));
  if (unknown !== undefined)
    usageError(`--silence takes all, ${WARNING_CODES.join(", ")}; not "${unknown}"`);
  output.silence(silence.includes("all") ? WARNING_CODES : silence);
}

function load(
  { text, file }: TextFile,
  parameters: Parameters,
  given: Given,
  output: Output,
): Model {
  const model = loadModel(text, { file, parameters, overflow: given.overflow });
  output.warn(model.warnings);
  return model;
}

function instancesOf({ D: definitions = [] }: Given): {
  instances: Parameters[];
  hasRange: boolean;
} {
  let instances: Parameters[] = [{}];
  let hasRange = false;
  for (const definition of definitions) {
    const [, name, value] =
      /^\s*(\w+)\s*=([^]*)$/.exec(definition) ??
      usageError(`-D needs NAME=VALUE, not "${definition}"`);
    if (Object.hasOwn(instances[0], name)) usageError(`-D defines "${name}" twice`);
    const [range, first, last] = /^(-?\d{1,9})\.\.(-?\d{1,9})$/.exec(value.trim()) ?? [];
    const length = range ? Number(last) - Number(first) + 1 : 1;
    if (length < 1) usageError(`the range in -D ${definition} is empty`);
    if (length * instances.length > MAX_INSTANCES)
      usageError(`the ranges of -D make more than ${MAX_INSTANCES} models`);
    const values = Array.from({ length }, (_, i) => (range ? `${Number(first) + i}` : value));
    instances = instances.flatMap((each) => values.map((text) => ({ ...each, [name]: text })));
    hasRange ||= range !== undefined;
  }
  return { instances, hasRange };
}
