import { closeSync, fstatSync, openSync, readSync, statSync, type Stats } from "node:fs";
import { format, parse } from "node:path";
import { InputError } from "../../index.js";
import { decode } from "../../util/decode.js";

/** What "-" becomes before yargs, which would drop it, sees it. */
export const STANDARD_STREAM = "<stdin>";

/** Enough for the longest model in UTF-32, and for a saved trace of a million steps. */
const MAX_FILE_BYTES = 2 ** 28;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the limit on its size",
};

export interface TextFile {
  readonly text: string;
  readonly file: string;
}

let hasReadStandardInput = false;
const inputs: Stats[] = [];

const outputs: { name: string; file: Stats }[] = [];

/** Throws if this file is read by the command, under whatever name; also later, when it is. */
export function claimOutput(name: string, file: Stats): void {
  outputs.push({ name, file });
  refuseOverwriting();
}

function refuseOverwriting(): void {
  const clash = outputs.find(({ file }) =>
    inputs.some(({ dev, ino }) => dev === file.dev && ino === file.ino),
  );
  if (clash)
    throw new InputError([
      { message: `cannot write ${clash.name}: it is an input of this command` },
    ]);
}

export function readText(file: string): TextFile {
  try {
    return { text: decode(readBytes(file)), file };
  } catch (error) {
    throw new InputError([{ message: `cannot read ${file}: ${causeOf(error)}` }]);
  } finally {
    refuseOverwriting();
  }
}

export function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** `NAME.ltl` beside `NAME.dve`, if it exists. */
export function companionOf(modelFile: string): TextFile | undefined {
  const file = format({ ...parse(modelFile), base: undefined, ext: ".ltl" });
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? readText(file) : undefined;
}

/** In pieces, since a pipe or a device may never end. */
function readBytes(file: string): Buffer {
  if (file === STANDARD_STREAM && hasReadStandardInput)
    throw new Error('"-" may be given only once');
  hasReadStandardInput ||= file === STANDARD_STREAM;
  const descriptor = file === STANDARD_STREAM ? 0 : openSync(file, "r");
  inputs.push(fstatSync(descriptor));
  const pieces: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(2 ** 16);
  try {
    for (let total = 0; total <= MAX_FILE_BYTES;) {
      const length = whenReady(() => readSync(descriptor, buffer));
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(buffer.subarray(0, length)));
      total += length;
    }
    throw new Error(`it is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

/** Whoever made a pipe may have left it in non-blocking mode. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
