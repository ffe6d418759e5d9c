import { translate } from "../../index.js";
import { translationText } from "../../report/translation-text.js";
import { svgOf } from "../io/graphviz.js";
import { command } from "./command.js";
import { EXIT } from "../io/exit-codes.js";
import { oneOf, usageError } from "../options/kinds.js";
import { WARNING_OPTIONS } from "../options/model.js";

export const translateCommand = command({
  usage: "translate <formula>",
  summary: "Show the automata of an LTL formula",
  positionals: {
    formula: {
      type: "string",
      demandOption: true,
      describe: "Lower-case words are propositions",
    },
  },
  options: {
    format: oneOf("format", "Write one automaton: hoa, dot, svg, never (SPIN) or dve", [
      "hoa",
      "dot",
      "svg",
      "never",
      "dve",
    ]),
    stage: oneOf("stage", "Which one: alternating, generalized or buchi (default)", [
      "alternating",
      "generalized",
      "buchi",
    ]),
    ...WARNING_OPTIONS,
  },
  examples: ['translate "G (request -> F grant)"', 'translate "!G F p" --format hoa'],

  async run(given, output) {
    if (given.stage && !given.format) usageError("--stage needs --format");
    const { format, stage } = given;
    const made = translate(given.formula, { format: format === "svg" ? "dot" : format, stage });
    const report = format === "svg" ? { ...made, text: await svgOf(made.text ?? "") } : made;
    output.warn(report.warnings);
    output.text((paint) => report.text ?? translationText(report, paint));
    output.document(report);
    return EXIT.success;
  },
});
