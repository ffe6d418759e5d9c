import { command } from "./command.js";
import { EXIT } from "../io/exit-codes.js";
import { exampleModels } from "../io/package-files.js";

export const examplesCommand = command({
  usage: "examples",
  summary: "List the example models that come with dve-check",
  examples: ["examples"],

  run(_, output) {
    const examples = exampleModels().map(({ file, text }) => ({
      file,
      about: firstSentenceOf(text),
    }));
    output.text((paint) =>
      examples.map(({ file, about }) => `${paint("bold", file)}\n  ${about}\n`).join(""),
    );
    output.document({ format: 1, warnings: [], examples });
    return EXIT.success;
  },
});

/** Of the comment that a model begins with. */
function firstSentenceOf(model: string): string {
  return model
    .replace(/\s*(?:\/\/|--|#) ?/g, " ")
    .split(/(?<=[.?])\s/)[0]
    .trim();
}
