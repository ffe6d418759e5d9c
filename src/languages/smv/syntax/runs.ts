// Long expressions nearly all differ in shape, and what stands between their operators hardly at all.

import type { Piece } from "../../../text/syntax/brackets.js";
import type { Phrase } from "../../../text/syntax/matcher.js";
import { ONLY_INFIX } from "./lexicon.js";

type Item = Piece["items"][number];

/** At these an expression may end. */
const PUNCTUATION = new Set([":", ":=", ";", ",", "?", "IN", "of"]);

const isAmong = (item: Item, symbols: ReadonlySet<string>): boolean =>
  item.kind === "symbol" && symbols.has(item.text);

/** The same piece, with all that lies between the first and the last infix operator of an expression as a piece of its own. */
export function withRuns(piece: Piece): Piece {
  const items: Item[] = [];
  let [first, last] = [-1, -1];
  const endExpression = (): void => {
    if (last > first)
      items.splice(first + 1, last - first - 1, { ...piece, items: items.slice(first + 1, last) });
    first = last = -1;
  };
  for (const item of piece.items) {
    if (isAmong(item, PUNCTUATION)) endExpression();
    if (isAmong(item, ONLY_INFIX)) [first, last] = [first < 0 ? items.length : first, items.length];
    items.push(item);
  }
  endExpression();
  return { ...piece, items };
}

/** The operands and operators of an `Expr`, with those of its run in its place. */
export function withoutRuns({ parts }: Phrase): Pick<Phrase, "parts"> {
  const opened = (run: Phrase): Phrase[] =>
    run.divided(atOperators).flatMap((each, i) => (i % 2 === 0 ? each.parts : [each]));
  return { parts: parts.flatMap((part) => (part.rule === "run" ? opened(part) : [part])) };
}

function atOperators(run: Piece): [Piece, string][] {
  const parts: Item[][] = [[]];
  for (const item of run.items) {
    if (isAmong(item, ONLY_INFIX)) parts.push([item], []);
    else parts[parts.length - 1].push(item);
  }
  return parts.map((items, i) => [{ ...run, items }, i % 2 === 0 ? "Expr" : "Infix"]);
}
