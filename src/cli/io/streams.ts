// Standard output and error. Node's own streams lose the rest of a short write to a file.

import { fstatSync, writeSync } from "node:fs";
import { InputError } from "../../index.js";
import { causeOf, whenReady } from "./files.js";

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

/** Open MPI gives every rank a terminal, wherever its own output goes. */
const LAUNCHER_VARIABLES = ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_PORT"];

/** Nothing, unless a person is likely to be reading. */
export function terminalOf(stream: Stream): NodeJS.WriteStream | undefined {
  const isTerminal =
    isCharacterDevice(stream) &&
    process.getBuiltinModule("node:tty").isatty(stream) &&
    !LAUNCHER_VARIABLES.some((name) => name in process.env);
  if (!isTerminal) return undefined;
  const terminal = stream === STDOUT ? process.stdout : process.stderr;
  // After a hang-up there is nobody to tell.
  return terminal.listenerCount("error") > 0 ? terminal : terminal.on("error", () => undefined);
}

/** A quick test first: Node's module for terminals takes milliseconds to load. */
function isCharacterDevice(stream: Stream): boolean {
  try {
    return fstatSync(stream).isCharacterDevice();
  } catch {
    return false;
  }
}

/** Says whether anybody is still reading: a reader that has seen enough, such as `head`, is no error. */
export function writeAll(descriptor: number, text: string, name: string): boolean {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length;)
      done += whenReady(() => writeSync(descriptor, bytes, done));
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return false;
    throw new InputError([{ message: `cannot write ${name}: ${causeOf(error)}` }]);
  }
}

export function print(text: string): void {
  const terminal = terminalOf(STDOUT);
  if (terminal) terminal.write(text);
  else writeAll(STDOUT, text, "standard output");
}

/** A message that cannot be shown changes no result. */
export function printError(text: string): void {
  try {
    const terminal = terminalOf(STDERR);
    if (terminal) terminal.write(text);
    else writeAll(STDERR, text, "standard error");
  } catch {
    // There is nowhere to say so.
  }
}
