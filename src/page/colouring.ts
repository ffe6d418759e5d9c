// The kinds of token in a model's text. The build takes the words from the lexicons of the languages.

export interface Colouring {
  readonly name: string;
  readonly endings: readonly string[];
  readonly keywords: readonly string[];
  readonly lineComments: readonly string[];
  readonly comments: readonly (readonly [opener: string, closer: string])[];
  /** The source of a pattern. */
  readonly word: string;
}

declare const COLOURINGS: readonly Colouring[];

export type TokenKind = "comment" | "keyword" | "number" | "string" | "directive";

/** Reads the lines of a text in turn. */
export interface Tokenizer {
  /** The closer of the comment that it is in. */
  awaited?: string;
}

export const ENDINGS = COLOURINGS.flatMap(({ endings }) => endings);

export function colouringOf(file: string): Colouring {
  return (
    COLOURINGS.find(({ endings }) => endings.some((each) => file.toLowerCase().endsWith(each))) ??
    COLOURINGS[0]
  );
}

/** The first token of the rest of a line, which is not empty. */
export function tokenIn(
  rest: string,
  colouring: Colouring,
  state: Tokenizer,
): { length: number; kind?: TokenKind } {
  const [opener = "", closer = state.awaited] =
    (!state.awaited && colouring.comments.find(([each]) => rest.startsWith(each))) || [];
  if (closer) {
    const end = rest.indexOf(closer, opener.length);
    state.awaited = end < 0 ? closer : undefined;
    return { length: end < 0 ? rest.length : end + closer.length, kind: "comment" };
  }
  if (colouring.lineComments.some((each) => rest.startsWith(each)))
    return { length: rest.length, kind: "comment" };
  const [{ length }, word, number, string, directive] = new RegExp(
    `^(?:(${colouring.word})|(\\d\\w*)|("[^"]*")|(#\\w+)|-->|\\s+|[^])`,
  ).exec(rest) as RegExpExecArray;
  const isKeyword = word !== undefined && colouring.keywords.includes(word);
  return {
    length,
    kind: isKeyword
      ? "keyword"
      : number
        ? "number"
        : string
          ? "string"
          : directive
            ? "directive"
            : undefined,
  };
}
