import { suggestion } from "../../../text/suggestion.js";
import type { Piece } from "../../../text/syntax/brackets.js";
import type { Token } from "../../../text/syntax/scanner.js";
import { LEXICONS, SECTIONS } from "./lexicon.js";

/** The operators of other languages. */
const SPELLINGS = new Map(
  Object.entries({
    "==": "=",
    "&&": "&",
    "||": "|",
    "~": "!",
    "%": "mod",
    "^": "xor",
    and: "&",
    or: "|",
  }),
);

/** For the usual slips, what to add to a list of expected tokens. */
export function hintAtSlip(
  { kind, text }: Token,
  wanted: readonly string[],
  before: Piece["items"],
): string {
  const previous = before.at(-1);
  const word = previous?.kind === "name" ? previous.text : "";
  const isKeyword = kind === "symbol" && LEXICONS.nusmv.keywords.has(text);
  if (isKeyword && wanted.includes("a name") && !SECTIONS.has(text)) return ", which is a keyword";
  if (wanted.includes('":="') && ["=", "=="].includes(text)) return '; to assign, write ":="';
  if (text === ":=" && wanted.includes("an operator"))
    return '; is a ";" missing before this assignment?';
  if (SPELLINGS.has(text)) return `; SMV writes "${SPELLINGS.get(text)}"`;
  if (word.includes("--")) return `; "${word}" is one name, so put a space before the comment`;
  const names = [word, kind === "name" ? text : ""];
  return names.map((name) => suggestion(name, SECTIONS)).find(Boolean) ?? "";
}
