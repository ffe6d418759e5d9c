import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { command } from "./command.js";
import { EXIT } from "../io/exit-codes.js";

export const examplesCommand = command({
  usage: "examples",
  summary: "List the example models that come with dve-check",
  examples: ["examples"],

  run(_, output) {
    // This runs from the bundle in dist/cli.
    const folder = fileURLToPath(new URL("../../models/", import.meta.url));
    const examples = readdirSync(folder)
      .filter((name) => /(dve|smv|sml|pds)$/.test(name))
      .map((name) => ({
        file: folder + name,
        about: firstSentenceOf(readFileSync(folder + name, "utf8")),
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
