import { refuse } from "../diagnostics.js";
import { MAX_NESTING, MAX_TOKENS_IN_A_PIECE } from "../limits.js";
import type { Position } from "../source.js";
import type { Token } from "./scanner.js";

/** What stands between two brackets, or the whole text. The brackets belong to the parent. */
export interface Piece {
  readonly kind: "piece";
  readonly opener: Token | undefined;
  /** What must end it, in the words of a message. Nothing, for the whole text. */
  readonly closer?: string;
  readonly items: (Token | Piece)[];
  /** The token after the piece, or the end of the text. */
  end: Token | Position;
}

export interface Brackets {
  /** By opener. */
  readonly closers: ReadonlyMap<string, string>;
  /** A closer that has other uses, and so closes only the innermost piece. */
  readonly ambiguous?: string;
}

export const C_BRACKETS: Brackets = {
  closers: new Map(Object.entries({ "(": ")", "[": "]", "{": "}" })),
};

/** Nests tokens by their brackets. A bracket without a partner is left for the grammar to name. */
export function nest(
  tokens: readonly Token[],
  end: Position,
  { closers, ambiguous }: Brackets,
): Piece {
  const closing = new Set(closers.values());
  const open: Piece[] = [{ kind: "piece", opener: undefined, items: [], end }];
  for (const token of tokens) {
    if (closing.has(token.text)) {
      const closed = open.findLastIndex(
        ({ opener }) => opener && closers.get(opener.text) === token.text,
      );
      if (closed > 0 && (token.text !== ambiguous || closed === open.length - 1))
        for (const piece of open.splice(closed)) piece.end = token;
    }
    const { items } = open[open.length - 1];
    if (items.push(token) > MAX_TOKENS_IN_A_PIECE)
      refuse(
        token,
        `more than ${MAX_TOKENS_IN_A_PIECE} words and symbols stand side by side; split the list or the process`,
      );
    const closer = closers.get(token.text);
    if (closer) {
      if (open.length > MAX_NESTING) {
        refuse(token, `brackets are nested more than ${MAX_NESTING} deep`);
      }
      const piece: Piece = { kind: "piece", opener: token, closer: `"${closer}"`, items: [], end };
      items.push(piece);
      open.push(piece);
    }
  }
  return open[0];
}
