import { refuse } from "../diagnostics.js";
import { suggestion } from "../suggestion.js";
import { CLOSERS, type Piece } from "./brackets.js";
import { KEYWORDS, type Token } from "./scanner.js";

/** Where the grammar gave up, and what it would have taken there. */
export interface Mismatch {
  readonly piece: Piece;
  readonly item: number;
  readonly expected: readonly string[];
}

/** Beside the first of each pair, the others would only be noise. */
const GOES_WITHOUT_SAYING: readonly [string, string[]][] = [
  ["an operator", ['"."', '"->"', '"→"', '"["', '"("']],
  ["an expression", ['"("', '"len"', "a name"]],
  ["a name", ['"len"']],
];

export function explainMismatch({ piece, item, expected }: Mismatch, textName: string): never {
  const found = (piece.items.at(item) ?? piece.end) as Token | Piece["end"];
  const closer = piece.opener && `"${CLOSERS.get(piece.opener.text)}"`;
  const end = `the end of the ${textName}`;
  let wanted = [...new Set(expected)].map((each) =>
    each === "end of input" ? (closer ?? end) : each,
  );
  for (const [choice, noise] of GOES_WITHOUT_SAYING) {
    if (wanted.includes(choice)) wanted = wanted.filter((each) => !noise.includes(each));
  }

  const problem = `expected ${alternatives(wanted.sort())}`;
  if (!("text" in found)) refuse(found, `${problem}, but the ${textName} ends here`);
  refuse(
    found,
    `${problem}, but found "${found.text}"${hint(found, wanted, piece.items.slice(0, item))}`,
  );
}

function alternatives(choices: readonly string[]): string {
  return choices.length < 2
    ? choices.join("")
    : `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}`;
}

function hint(
  { kind, text, source }: Token,
  wanted: readonly string[],
  before: Piece["items"],
): string {
  const words = before.flatMap((each) => (each.kind === "piece" ? [] : each.text));
  const clause = words.findLast((word) => word === "effect" || word === "trans" || word === "cost");
  if (clause === "cost" && wanted.includes("a number"))
    return '; the cost 1/2 is written "cost 1 2;"';
  if (clause && kind === "name" && words.at(-1) === ";" && !suggestion(text, KEYWORDS))
    return `; ${clause === "trans" ? "transitions" : "assignments"} are separated by commas`;
  if (kind === "number" && wanted.includes("a name") && source.originOf)
    return "; if a macro or -D has replaced a constant's name, use default(NAME, VALUE) for it";
  if (text === "=" && wanted.includes("an operator")) return '; to compare, write "=="';
  if (text === "==" && wanted.includes('"="')) return '; to assign, write "="';
  if (KEYWORDS.has(text) && wanted.join() === "a name") return ", which is a reserved word";
  if (["guard", "sync", "effect"].includes(text) && wanted.includes('"}"')) {
    return "; a transition has at most one guard, sync and effect, in that order";
  }
  const keywords = [...KEYWORDS].filter((keyword) => wanted.includes(`"${keyword}"`));
  return kind === "name" ? suggestion(text, keywords) : "";
}
