import type { ArgumentsCamelCase, Argv } from "yargs";
import type { Cluster } from "../index.js";
import type { ExitCode } from "./exit-codes.js";
import type { Output } from "./output.js";

export interface Command<Arguments> {
  /** In yargs's notation. */
  readonly usage: string;
  readonly summary: string;
  readonly options: (yargs: Argv) => Argv<Arguments>;
  readonly run: (
    given: ArgumentsCamelCase<Arguments>,
    output: Output,
    /** With `--mpi`. */
    cluster?: Cluster,
  ) => ExitCode | Promise<ExitCode>;
}

/** Lets the type of the arguments follow from the options. */
export function command<Arguments>(definition: Command<Arguments>): Command<Arguments> {
  return definition;
}
