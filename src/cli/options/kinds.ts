// The kinds of option.

import type { Options } from "yargs";
import { InputError } from "../../index.js";

export function usageError(message: string): never {
  throw new InputError([{ message }]);
}

/** An option with a value, which may be given once. */
export function single<T>(
  name: string,
  describe: string,
  parse: (text: string) => T | undefined,
  expected: string,
): Single<T> {
  const coerce = (given: string | string[]): T => {
    if (Array.isArray(given)) usageError(`--${name} may be given only once`);
    if (typeof given !== "string") usageError(`--no-${name} is no option`);
    return parse(given) ?? usageError(`--${name} needs ${expected}, not "${given}"`);
  };
  return { type: "string", requiresArg: true, describe, coerce };
}

export interface Single<T> {
  type: "string";
  requiresArg: true;
  describe: string;
  values?: readonly string[];
  coerce: (given: string | string[]) => T;
}

export function oneOf<const T extends string>(
  name: string,
  describe: string,
  choices: readonly T[],
): Single<T> {
  const expected = choices.map((choice) => `"${choice}"`).join(" or ");
  return {
    ...single(name, describe, (text) => choices.find((choice) => choice === text), expected),
    values: choices,
  };
}

export function count(name: string, describe: string): Single<number> {
  const parse = (text: string): number | undefined =>
    Number.isInteger(Number(text)) && Number(text) > 0 ? Number(text) : undefined;
  return single(name, describe, parse, "a whole number above 0");
}

/** An option with a value, which may repeat. */
export function repeated(name: string, describe: string): Single<string[]> {
  const coerce = (given: string | string[]): string[] =>
    [given]
      .flat()
      .map((text) => (typeof text === "string" ? text : usageError(`--no-${name} is no option`)));
  return { type: "string", requiresArg: true, describe, coerce };
}

export function path(name: string, describe: string): Single<string> {
  return single(name, describe, (text) => text || undefined, "the name of a file");
}

/** Refuses an option together with any of some others. */
export function refuseTogether(
  given: Readonly<Record<string, unknown>>,
  name: string,
  others: readonly string[],
): void {
  const other = others.find((each) => given[each]);
  if (given[name] && other) usageError(`--${name} and --${other} cannot be used together`);
}

/** `values` are what a shell may complete it with. */
export type OptionTable = Record<string, Options & { readonly values?: readonly string[] }>;
