/** A stretch of macro text that remembers where in the file it comes from. */
export interface Piece {
  readonly text: string;
  /** The offset in the file of its first character; or, if it is made up, of what made it. */
  readonly at: number;
  readonly isMadeUp: boolean;
}

export type Text = readonly Piece[];

export function madeUp(text: string | number, at: number): Piece {
  return { text: `${text}`, at, isMadeUp: true };
}

export function partOf({ text, at, isMadeUp }: Piece, from: number, to?: number): Piece {
  return { text: text.slice(from, to), at: isMadeUp ? at : at + from, isMadeUp };
}

export function stringOf(text: Text = []): string {
  let string = "";
  for (const piece of text) string += piece.text;
  return string;
}

/** Joins the piece to the last one where it continues it, which keeps the pieces few. */
export function append(text: Piece[], piece: Piece): void {
  const last = text.at(-1);
  const continues =
    last?.isMadeUp === piece.isMadeUp &&
    piece.at === last.at + (last.isMadeUp ? 0 : last.text.length);
  if (continues)
    text[text.length - 1] = { text: last.text + piece.text, at: last.at, isMadeUp: last.isMadeUp };
  else if (piece.text !== "") text.push(piece);
}
