import { describeStages } from "../automata/description.js";
import { translateFormula } from "../automata/translate.js";
import { wholeText } from "../dve/source.js";
import { showFormula } from "../logic/formula.js";
import { parseFormula } from "../logic/parser.js";
import { withinLimits } from "./properties.js";
import { FORMAT, type TranslationReport } from "./results.js";

/** The automata of the runs that satisfy a formula. Lower-case words are its propositions. */
export function translate(formula: string): TranslationReport {
  const text = wholeText("formula", formula);
  const parsed = parseFormula(text);
  const stages = withinLimits(text, () => describeStages(translateFormula(parsed)));
  return { format: FORMAT, warnings: [], formula: showFormula(parsed), ...stages };
}
