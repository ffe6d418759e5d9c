import { stats } from "../../index.js";
import { statsText } from "../../report/stats-text.js";
import { command } from "../command.js";
import { exitCodeOf } from "../exit-codes.js";
import { MODEL_OPTIONS, openModel } from "../options.js";
import { METHOD_OPTION, reductionOf } from "../reduction-options.js";
import { SEARCH_OPTIONS, searchOptions } from "../search-options.js";

export const statsCommand = command({
  usage: "stats <model>",
  summary: "Count the states, transitions, deadlocks and faults",
  options: (yargs) =>
    yargs
      .positional("model", { type: "string", demandOption: true, describe: "A .dve file" })
      .options({
        por: { type: "boolean", describe: "Count the reduced graph, which keeps every deadlock" },
        ...METHOD_OPTION,
        ...MODEL_OPTIONS,
        ...SEARCH_OPTIONS,
      })
      .group(Object.keys(SEARCH_OPTIONS), "Resources:")
      .example("$0 stats model.dve --max-states 1e6", ""),

  async run(given, output) {
    const options = { ...searchOptions(given, output), ...reductionOf(given, false) };
    const report = await stats(openModel(given.model, given, output), options);
    output.text((paint) => statsText(report, paint));
    output.document(report);
    return exitCodeOf(report.faults > 0, !report.complete);
  },
});
