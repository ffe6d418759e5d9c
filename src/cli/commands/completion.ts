import { command } from "./command.js";
import { COMPLETION_SCRIPT } from "./completion-script.js";
import { EXIT } from "../io/exit-codes.js";

export const completionCommand = command({
  usage: "completion",
  summary: "Print a script for completion in bash or zsh",
  examples: ["completion >> ~/.bashrc"],

  run(_, output) {
    output.text(() => COMPLETION_SCRIPT);
    output.document({ format: 1, warnings: [], text: COMPLETION_SCRIPT });
    return EXIT.success;
  },
});
