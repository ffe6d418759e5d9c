import { replay } from "../../index.js";
import { replayText } from "../../report/check-text.js";
import { command } from "./command.js";
import { exitCodeOf } from "../io/exit-codes.js";
import { MODEL_FILE, MODEL_OPTIONS } from "../options/model.js";
import { openSaved } from "../options/saved-run.js";

export const replayCommand = command({
  usage: "replay <model> <result>",
  summary: "Confirm the traces that --json has saved",
  positionals: {
    model: MODEL_FILE,
    result: { type: "string", demandOption: true, describe: "A .json file" },
  },
  options: MODEL_OPTIONS,
  examples: ["model.dve --deadlock --json > result.json", "replay model.dve result.json"],

  run(given, output) {
    const { model, result, overrides } = openSaved(given.model, given.result, given, output);
    const report = replay(model, result, overrides);
    output.text((paint) => report.replays.map((each) => replayText(each, paint)).join(""));
    output.document(report);
    return exitCodeOf(
      report.replays.some(({ confirmed }) => !confirmed),
      false,
    );
  },
});
