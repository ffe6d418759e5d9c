import { keywordSuggestion } from "../../../text/suggestion.js";
import type { Piece } from "../../../text/syntax/brackets.js";
import type { Token } from "../../../text/syntax/scanner.js";
import { FUNCTIONS, LEXICONS, SECTIONS } from "./lexicon.js";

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

  if (previous?.kind === "symbol" && previous.text === "bool") return '; the type is "boolean"';
  if (["init", "next"].includes(text) && before.length === 0 && wanted.includes("a name"))
    return '; is "ASSIGN" missing before this?';
  if (text === "/" && !wanted.includes("an operator")) return '; a comment begins with "--"';
  if (/^[XFG]{2,}$/.test(word)) return `; write "${[...word].join(" ")}", with spaces`;
  if (wanted.join() === "a number") return "; a bound is a plain number of steps";
  if (text === "(" && word && word !== "if" && wanted.includes("an operator"))
    return `; there is no function "${word}"${keywordSuggestion(word, FUNCTIONS)}`;
  if (word === "if") return '; a choice is written "c ? a : b", or with "case"';
  const wantsName =
    wanted.includes("a name") ||
    (wanted.includes("an expression") && /^(in|of|mod|[A-Z])$/.test(text));
  if (isKeyword && wantsName && !SECTIONS.has(text))
    return ", which is a keyword; choose another name";
  const looksLikeName =
    previous?.kind === "symbol" && (/^[A-Z]$/.test(previous.text) || FUNCTIONS.has(previous.text));
  if (looksLikeName && kind === "symbol" && !isKeyword)
    return `; "${previous.text}" is a keyword, and cannot be a name`;
  if (wanted.includes('":="') && ["=", "=="].includes(text)) return '; to assign, write ":="';
  if (text === ":=" && wanted.includes("an operator"))
    return '; is a ";" missing before this assignment?';
  if (SPELLINGS.has(text)) return `; SMV writes "${SPELLINGS.get(text)}"`;
  if (word.includes("--")) return `; "${word}" is one name, so put a space before the comment`;
  const names = [word, kind === "name" ? text : ""];
  return names.map((name) => keywordSuggestion(name, SECTIONS)).find(Boolean) ?? "";
}
