import { replay } from "../../index.js";
import { replayText } from "../../report/check-text.js";
import { command } from "../command.js";
import { exitCodeOf } from "../exit-codes.js";
import { readText } from "../files.js";
import { MODEL_FILE, openModel, WARNING_OPTIONS } from "../options/model.js";

export const replayCommand = command({
  usage: "replay <model> <result>",
  summary: "Confirm the traces that a check with --json has saved",
  options: (yargs) =>
    yargs
      .positional("model", MODEL_FILE)
      .positional("result", { type: "string", demandOption: true, describe: "A .json file" })
      .options(WARNING_OPTIONS)
      .example("$0 model.dve --deadlock --json > result.json", "")
      .example("$0 replay model.dve result.json", ""),

  run(given, output) {
    const report = replay(openModel(given.model, given, output), readText(given.result));
    output.text((paint) => report.replays.map((each) => replayText(each, paint)).join(""));
    output.document(report);
    return exitCodeOf(
      report.replays.some(({ confirmed }) => !confirmed),
      false,
    );
  },
});
