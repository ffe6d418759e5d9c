import { withinLimits } from "../automata/claim-source.js";
import { describeStages, type StageName } from "../automata/description.js";
import { writeNeverClaim, writePropertyProcess } from "../automata/formats/write-claim.js";
import { writeDot } from "../automata/formats/write-dot.js";
import { writeHoa } from "../automata/formats/write-hoa.js";
import { translateFormula } from "../automata/translate.js";
import { FORMAT, type TranslationReport } from "../interfaces/results.js";
import { parseUnresolved } from "../languages/dve/unresolved-atoms.js";
import { showFormula } from "../logic/formula.js";
import { Diagnostics } from "../text/diagnostics.js";
import { idleOption, InputError } from "../text/input-error.js";
import { wholeText } from "../text/source.js";
import { aText, oneOf, readOptions, type Schema } from "./input/arguments.js";

export interface TranslateOptions {
  /** Also write one automaton, as `text`: in HOA or DOT, as a SPIN never claim or a DVE property process. */
  readonly format?: "hoa" | "dot" | "never" | "dve";
  /** Which one; by default the Büchi automaton. */
  readonly stage?: StageName;
}

const OPTIONS: Schema<TranslateOptions> = {
  format: oneOf("hoa", "dot", "never", "dve"),
  stage: oneOf("alternating", "generalized", "buchi"),
};

/** The automata of the runs that satisfy a formula. Lower-case words are its propositions. */
export function translate(formula: string, given: TranslateOptions = {}): TranslationReport {
  const [options, unknown] = readOptions(given, OPTIONS);
  const { format, stage = "buchi" } = options;
  if (options.stage && !format) unknown.push(idleOption("a stage matters only with a format"));
  if ((format === "never" || format === "dve") && stage !== "buchi") {
    throw new InputError([
      { message: `the format "${format}" holds only the Büchi automaton, not the ${stage} one` },
    ]);
  }
  const span = wholeText("formula", aText(formula, "formula"));
  const diagnostics = new Diagnostics();
  const parsed = parseUnresolved(span, diagnostics);
  const name = showFormula(parsed);
  return withinLimits(span, () => {
    const stages = translateFormula(parsed);
    const described = describeStages(stages);
    const writers = {
      hoa: () => writeHoa(stages, stage, name),
      dot: () => writeDot(described[stage], name),
      never: () => writeNeverClaim(stages, name),
      dve: () => writePropertyProcess(stages, name),
    };
    return {
      format: FORMAT,
      warnings: [...unknown, ...diagnostics.warnings],
      formula: name,
      ...described,
      text: format && writers[format](),
    };
  });
}
