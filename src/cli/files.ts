import { readFileSync, statSync } from "node:fs";
import { format, parse } from "node:path";
import { InputError } from "../index.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

export function readText(file: string): { text: string; file: string } {
  try {
    return { text: readFileSync(file, "utf8").replace(/^\ufeff/, ""), file };
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError([{ message: `cannot read ${file}: ${CAUSES[code] ?? message}` }]);
  }
}

/** `NAME.ltl` beside `NAME.dve`, if it exists. */
export function companionOf(modelFile: string): { text: string; file: string } | undefined {
  const file = format({ ...parse(modelFile), base: undefined, ext: ".ltl" });
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? readText(file) : undefined;
}
