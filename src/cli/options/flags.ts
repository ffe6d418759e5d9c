// What yargs accepts, although it would do nothing.

import type { Output } from "../io/output.js";
import { usageError } from "./kinds.js";

/** To turn one of these off reads like a request, and it is none. */
const PROPERTY_FLAGS = ["deadlock", "assertions", "product"];

export function vetFlags(
  words: readonly string[],
  given: Readonly<Record<string, unknown>>,
  isCheck: boolean,
  output: Output,
): void {
  const end = words.indexOf("--");
  if (end >= 0 && end < words.length - 1)
    usageError(`"${words[end + 1]}" stands after "--", where nothing is read`);

  const isFlag = (name: string): boolean => typeof given[name] === "boolean";
  for (const word of words) {
    const [, name, value] = /^--([\w-]+)=([^]*)/.exec(word) ?? [];
    if (isFlag(name) && value !== "true" && value !== "false")
      usageError(`--${name} takes no value, and is turned off by --no-${name}`);
  }

  const overruled = Object.keys(given)
    .filter((name) => isFlag(name) && words.includes(`--${name}`) && words.includes(`--no-${name}`))
    .map((name) => `of --${name} and --no-${name}, only the last counts`);
  const idle = PROPERTY_FLAGS.filter(
    (name) => given[name] === false && !(isCheck && name === "deadlock"),
  ).map((name) => `--no-${name} changes nothing here`);
  output.warn([...overruled, ...idle].map((message) => ({ message, code: "idle-option" })));
}
