import type { LoadOptions, Model } from "../../index.js";
import { readText, type TextFile } from "../io/files.js";
import type { Output } from "../io/output.js";
import { oneInstance, openModel } from "./model.js";

/** A saved result and its model. `overrides` are the options that count instead of the saved ones. */
export function openSaved(
  modelFile: string,
  resultFile: string,
  given: Parameters<typeof openModel>[1],
  output: Output,
): { model: Model; result: TextFile; overrides: Pick<LoadOptions, "parameters" | "overflow"> } {
  const result = readText(resultFile);
  const model = openModel(modelFile, given, output, firstParametersIn(result.text));
  return { model, result, overrides: { parameters: oneInstance(given), overflow: given.overflow } };
}

/** A macro file may not be a model without them. */
function firstParametersIn(json: string): Record<string, string> {
  interface Saved {
    readonly parameters?: Record<string, string>;
    readonly context?: Saved;
    readonly results?: readonly Saved[];
    readonly rows?: readonly Saved[];
  }
  try {
    const saved = JSON.parse(json) as Saved;
    return (saved.rows?.[0] ?? saved.results?.[0].context ?? saved).parameters ?? {};
  } catch {
    // The library will say what is wrong with it.
    return {};
  }
}
