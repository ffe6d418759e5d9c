// A clause is a keyword, a list and a semicolon. Its elements have far fewer shapes than whole clauses.

import type { Piece } from "./brackets.js";

/** The same piece, with the list after each of these keywords as a piece of its own. */
export function withClauses(piece: Piece, keywords: readonly string[]): Piece {
  const items: Piece["items"] = [];
  let start = -1;
  for (const item of piece.items) {
    if (start >= 0 && isSymbol(item, ";")) {
      items.push({ ...piece, items: items.splice(start) });
      start = -1;
    }
    items.push(item);
    if (start < 0 && item.kind === "symbol" && keywords.includes(item.text)) start = items.length;
  }
  return { ...piece, items };
}

/** What stands between the commas. */
export function elementsOf(list: Piece): Piece[] {
  const elements: Piece["items"][] = [[]];
  for (const item of list.items) {
    if (isSymbol(item, ",")) elements.push([]);
    else elements[elements.length - 1].push(item);
  }
  return elements.map((items) => ({ ...list, items }));
}

/** Each with its semicolon, which the last may lack. */
export function statementsOf(list: Piece): Piece[] {
  const statements: Piece["items"][] = [[]];
  for (const item of list.items) {
    statements[statements.length - 1].push(item);
    if (isSymbol(item, ";")) statements.push([]);
  }
  return statements.flatMap((items) => (items.length > 0 ? { ...list, items } : []));
}

function isSymbol(item: Piece["items"][number], text: string): boolean {
  return item.kind === "symbol" && item.text === text;
}
