import type { Language, LoadOptions } from "../../interfaces/language.js";
import { dve } from "../../languages/dve/language.js";
import { pds } from "../../languages/pds/language.js";
import { sml } from "../../languages/sml/language.js";
import { smv } from "../../languages/smv/language.js";

import { InputError } from "../../text/input-error.js";

export const LANGUAGES: readonly Language[] = [dve, smv, sml, pds];

/** A file with no known ending is in the first language that has all the options that are given. */
export function languageOf({ file = "", ...given }: LoadOptions): Language {
  const lacking = ({ options }: Language): string | undefined =>
    Object.entries(given).find(
      ([name, value]) => !isEmpty(value) && !options.includes(name as keyof LoadOptions),
    )?.[0];
  const language =
    LANGUAGES.find(({ endings }) =>
      endings.some((ending) => file.toLowerCase().endsWith(ending)),
    ) ??
    LANGUAGES.find((each) => !lacking(each)) ??
    LANGUAGES[0];
  const option = lacking(language);
  if (option)
    throw new InputError([
      {
        message: `the option "${option}"${option === "parameters" ? " (-D, --each)" : ""} does not apply to ${language.name} models`,
        file: file || undefined,
      },
    ]);
  return language;
}

function isEmpty(value: unknown): boolean {
  return (
    value === undefined || (typeof value === "object" && Object.keys(value ?? {}).length === 0)
  );
}
