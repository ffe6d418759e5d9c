import yargs from "yargs";
import type { Cluster } from "../index.js";
import type { Command } from "./command.js";
import { checkCommand } from "./commands/check.js";
import { examplesCommand } from "./commands/examples.js";
import { expandCommand } from "./commands/expand.js";
import { graphCommand } from "./commands/graph.js";
import { meanCommand } from "./commands/mean.js";
import { reductionCommand } from "./commands/reduction.js";
import { replayCommand } from "./commands/replay.js";
import { simulateCommand } from "./commands/simulate.js";
import { statsCommand } from "./commands/stats.js";
import { translateCommand } from "./commands/translate.js";
import { EXIT, type ExitCode } from "./exit-codes.js";
import { STANDARD_STREAM } from "./files.js";
import { usageError } from "./options/kinds.js";
import type { Output } from "./output.js";
import { vetFlags } from "./options/flags.js";
import { silenceWarnings } from "./options/model.js";

/** Parses a command line, and runs its command. */
export function dispatch(
  words: readonly string[],
  version: string,
  output: Output,
  cluster?: Cluster,
): ExitCode | Promise<ExitCode> {
  const commandNames: string[] = [];
  const parser = yargs()
    .scriptName("dve-check")
    .locale("en")
    .version(version)
    .alias("help", "h")
    .option("json", { type: "boolean", describe: "Print one JSON document" })
    .parserConfiguration({
      "dot-notation": false,
      "camel-case-expansion": false,
      "parse-positional-numbers": false,
    })
    .wrap(Math.min(100, process.stdout.columns || 100))
    .strict()
    .exitProcess(false)
    .fail((message: string | null, error: Error | undefined) => {
      const problem = (message ?? error?.message ?? "").replace(
        /^Not enough non-option.*/,
        "a file or a formula is missing",
      );
      const advice = problem.startsWith("Unknown arg") ? adviceOn(words[0], commandNames) : "";
      usageError(
        `${problem.replace(/^\w/, (letter) => letter.toLowerCase())}${advice} (see dve-check --help)`,
      );
    });

  // Every value is a string to yargs, so types would only be noise. Its declarations lack this method.
  (parser as unknown as { usageConfiguration(options: object): void }).usageConfiguration({
    "hide-types": true,
  });

  function register<Arguments>({ usage, summary, options, run }: Command<Arguments>): void {
    if (!usage.startsWith("$0")) commandNames.push(usage.split(" ")[0]);
    parser.command(usage, summary, options, (given) => {
      throw new Chosen(() => {
        silenceWarnings(given as { silence?: string[] }, output);
        vetFlags(words, given, usage === checkCommand.usage, output);
        return run(given, output, cluster);
      });
    });
  }
  register(checkCommand);
  register(statsCommand);
  register(reductionCommand);
  register(replayCommand);
  register(translateCommand);
  register(expandCommand);
  register(graphCommand);
  register(simulateCommand);
  register(meanCommand);
  register(examplesCommand);
  parser.completion("completion", "Print a script for completion in bash or zsh");

  try {
    parser.parseSync(words.flatMap(forYargs));
    return EXIT.success;
  } catch (thrown) {
    if (thrown instanceof Chosen) return thrown.run();
    throw thrown;
  }
}

/** A first word that is no command is taken for the model, and the model for a stray word. */
function adviceOn(first: string, commandNames: readonly string[]): string {
  if (first.startsWith("-") || /[./]/.test(first) || commandNames.includes(first)) return "";
  return `; "${first}" is no command: there are ${commandNames.join(", ")}, and a check needs none`;
}

/** yargs takes neither a lone "-" nor "-DN=3" as m4 and compilers do. */
function forYargs(word: string): string[] {
  if (word === "-") return [STANDARD_STREAM];
  return /^-D\w+=/.test(word) ? ["-D", word.slice(2)] : [word];
}

/** Leaves yargs as soon as it has parsed: after a handler returns, it lays out its help text, which is slow. */
class Chosen extends Error {
  constructor(readonly run: () => ExitCode | Promise<ExitCode>) {
    super();
  }
}
