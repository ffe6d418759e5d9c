// The stages from text to a system: parse, check names and types, and lower.

import { withoutOptimiser } from "../../host/optimiser.js";
import type { System } from "../../model/system.js";
import type { Diagnostics } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import { symbolListener } from "../../text/symbols.js";
import { checkModel, type Checked } from "./checking/check-model.js";
import { constantEvaluator } from "./lowering/constants.js";
import { lowerModel, type LoweredModel } from "./lowering/lower-model.js";
import { namingOtherLanguages } from "./syntax/other-languages.js";
import { headingsOf } from "./syntax/outline.js";
import { parseModel } from "./syntax/parser.js";
import type { ModelSyntax } from "./syntax/tree.js";

/** In characters. From here on the optimiser pays. */
const LONG_TEXT = 300_000;

/** What each stage has made. More expressions can be read over it. */
export interface ReadModel extends Checked, LoweredModel {
  readonly syntax: ModelSyntax;
}

/** Parameters replace the values of constants. Throws an `InputError` with every independent error. */
export function readModel(
  text: Span,
  overflow: System["overflow"],
  parameters: ReadonlyMap<string, string>,
  diagnostics: Diagnostics,
): ReadModel {
  const syntax = namingOtherLanguages(text, diagnostics, () => parseModel(text, diagnostics));
  symbolListener?.outline(syntax.declarations.flatMap(headingsOf));
  const check = (): Checked =>
    checkModel(syntax, parameters, { diagnostics, constantOf: constantEvaluator(overflow) });
  const checked = text.end < LONG_TEXT ? withoutOptimiser(check) : check();
  diagnostics.stopOnErrors();
  return { syntax, ...checked, ...lowerModel(checked.model, overflow, syntax.property?.text) };
}
