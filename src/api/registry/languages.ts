import type { Language } from "../../interfaces/language.js";
import { dve } from "../../languages/dve/language.js";

/** The first also reads a file whose ending is unknown. */
const LANGUAGES: readonly Language[] = [dve];

export function languageOf(file: string = ""): Language {
  return (
    LANGUAGES.find(({ endings }) =>
      endings.some((ending) => file.toLowerCase().endsWith(ending)),
    ) ?? LANGUAGES[0]
  );
}
