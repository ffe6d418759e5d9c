import { translate } from "../../index.js";
import { translationText } from "../../report/translation-text.js";
import { command } from "../command.js";
import { EXIT } from "../exit-codes.js";

export const translateCommand = command({
  usage: "translate <formula>",
  summary: "Show the automata of an LTL formula",
  options: (yargs) =>
    yargs
      .positional("formula", {
        type: "string",
        demandOption: true,
        describe: "Lower-case words are propositions",
      })
      .example('$0 translate "G (request -> F grant)"', ""),

  run(given, output) {
    const report = translate(given.formula);
    output.text((paint) => translationText(report, paint));
    output.document(report);
    return EXIT.success;
  },
});
