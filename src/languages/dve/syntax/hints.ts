import type { Piece } from "../../../text/syntax/brackets.js";
import { keywordSuggestion } from "../../../text/suggestion.js";
import type { Token } from "../../../text/syntax/scanner.js";

import { KEYWORDS } from "./lexicon.js";
import type { Wording } from "../../../text/syntax/syntax-error.js";

const quotedAll = (words: string): string[] => words.split(" ").map((word) => `"${word}"`);
const TYPES = [...quotedAll("scalarset enum record set -"), "a type", "a number"];

export const SUMMARIES: Wording["summaries"] = [
  [
    "a declaration",
    [...quotedAll("procedure expression type const input channel lossy unordered"), ...TYPES],
  ],
  ["a type", TYPES],
  ['"process"', quotedAll("process for property")],
  ['"state"', quotedAll("state init commit accept end assert")],
  ["a statement", [...quotedAll("let if for assert"), "a name"]],
  ['"="', quotedAll("+= = -= ++ ! . -> [ (").concat('"- -"')],
];

/** For the usual slips, what to add to a list of expected tokens. */
export function hintAtSlip(
  { kind, text, source }: Token,
  wanted: readonly string[],
  before: Piece["items"],
): string {
  const words = before.flatMap((each) => (each.kind === "piece" ? [] : each.text));
  const clause = words.findLast((word) => word === "effect" || word === "trans" || word === "cost");
  if (clause === "cost" && wanted.includes("a number"))
    return '; the cost 1/2 is written "cost 1 2;"';
  if (clause && kind === "name" && words.at(-1) === ";" && !keywordSuggestion(text, KEYWORDS))
    return `; ${clause === "trans" ? "transitions" : "assignments"} are separated by commas`;
  if (kind === "number" && wanted.includes("a name") && source.originOf)
    return "; if a macro or -D has replaced a constant's name, use default(NAME, VALUE) for it";

  if (text === "==" && wanted.includes('"="')) return '; to assign, write "="';
  if (KEYWORDS.has(text) && wanted.join() === "a name") return ", which is a reserved word";
  if (["guard", "sync", "effect"].includes(text) && wanted.includes('"}"')) {
    return "; a transition has at most one guard, sync and effect, in that order";
  }
  const first = before.at(0);
  const isDeclaration = first?.kind === "name" && before.length <= 2 && !wanted.includes('"->"');
  if (isDeclaration) return keywordSuggestion(first.text, [...KEYWORDS, "expression", "procedure"]);
  const keywords = [...KEYWORDS].filter((keyword) => wanted.includes(`"${keyword}"`));
  return kind === "name" ? keywordSuggestion(text, keywords) : "";
}
