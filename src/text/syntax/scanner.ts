import { refuse } from "../diagnostics.js";
import { MAX_TOKENS } from "../limits.js";
import type { Position, Span } from "../source.js";
import { SPELLINGS, strayCharacter } from "./characters.js";

export interface Token extends Position {
  /** Keywords are symbols; `quoted` occurs in formulas only. */
  readonly kind: "name" | "number" | "symbol" | "quoted";
  readonly text: string;
}

/** The words and symbols of a language. */
export interface Lexicon {
  readonly keywords: ReadonlySet<string>;
  /** A sticky pattern. */
  readonly symbols: RegExp;
  /** Formulas have quotations, and the signs of temporal logic. */
  readonly isOfFormulas?: boolean;
}

export const C_SYMBOLS = /->|<<|>>|[<>=!]=|&&|\|\||[-+*/%<>=!?&|^~.,;:()[\]{}]/y;

const BLANKS = /[\s\u200b]+|\/\/.*/y;
const WORD = /[A-Za-z_]\w*/y;
const NUMBER = /\d+/y;

/** Splits text into tokens and drops the comments. */
export function scan(
  { source, offset, end }: Span,
  { keywords, symbols, isOfFormulas = false }: Lexicon,
): Token[] {
  const text = source.text.slice(0, end);
  const tokens: Token[] = [];
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
  };
  const emit = (kind: Token["kind"], found: string): void => {
    tokens.push({ kind, text: found, source, offset });
    offset += found.length;
  };

  while (offset < end) {
    if (tokens.length > MAX_TOKENS)
      refuse({ source, offset }, `the text has more than ${MAX_TOKENS} words and symbols`);
    let found: string | undefined;
    if ((found = match(BLANKS))) offset += found.length;
    else if ((found = match(WORD))) emit(keywords.has(found) ? "symbol" : "name", found);
    else if ((found = match(NUMBER))) emit("number", found);
    else if (text.startsWith("/*", offset)) offset = endOfComment(text, { source, offset });
    else if ((found = match(symbols))) emit(found.startsWith('"') ? "quoted" : "symbol", found);
    else if ((found = plainSpelling(text[offset], isOfFormulas))) {
      tokens.push({
        kind: found === "X" ? "name" : "symbol",
        text: found,
        source,
        offset: offset++,
      });
    } else if (text[offset] === '"' && isOfFormulas)
      refuse({ source, offset }, "this quotation mark is never closed");
    else refuse({ source, offset }, strayCharacter(text, offset));
  }
  return tokens;
}

function plainSpelling(character: string, isInFormula: boolean): string | undefined {
  const plain = SPELLINGS.get(character);
  const isOfFormulas = ["<->", "[]", "<>", "X"].includes(plain ?? "");
  return isOfFormulas && !isInFormula ? undefined : plain;
}

function endOfComment(text: string, start: Position): number {
  const close = text.indexOf("*/", start.offset + 2);
  return close < 0 ? refuse(start, 'this comment is never closed with "*/"') : close + 2;
}
