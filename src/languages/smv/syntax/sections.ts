import { refuse } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import { nest, type Piece } from "../../../text/syntax/brackets.js";
import { endOf } from "../../../text/syntax/matcher.js";
import { scan, type Token } from "../../../text/syntax/scanner.js";
import { BINARY_LTL, LEXICONS, SECTIONS, UNARY_LTL, type DialectOfSections } from "./lexicon.js";
import { SMV_SYNTAX } from "./shapes.js";

/** A file as its section keywords, each followed by one piece. So a lost bracket spoils only its own section. */
export function sectionsOf(span: Span, dialect: DialectOfSections): Piece {
  const tokens = scan(span, LEXICONS[dialect]);
  const end = endOf(tokens, span);
  const starts = tokens.flatMap(({ text }, i) => (SECTIONS.has(text) ? i : []));
  const sections = starts.flatMap((start, i): [Token, Piece] => {
    const [opener, ...body] = tokens.slice(start, starts.at(i + 1));
    if (opener.text === "PSLSPEC")
      refuse(opener, "PSL is not supported; write an LTLSPEC or a CTLSPEC");
    const words = lettersAsIn(body, dialect, opener.text === "LTLSPEC");
    const piece = nest(words, tokens[starts[i + 1]] ?? end, SMV_SYNTAX.brackets);
    return [opener, { ...piece, opener, closer: "the next section" }];
  });
  return {
    kind: "piece",
    opener: undefined,
    items: [...tokens.slice(0, starts.at(0)), ...sections],
    end,
  };
}

/** In the old dialect LTL's letters are names elsewhere. CTL needs its `U`. */
export function lettersAsIn(tokens: Token[], dialect: DialectOfSections, isLtl: boolean): Token[] {
  const isLetter = ({ text }: Token): boolean =>
    UNARY_LTL.has(text) || (BINARY_LTL.has(text) && text !== "U");
  if (dialect !== "old" || isLtl) return tokens;
  return tokens.map((token) => (isLetter(token) ? { ...token, kind: "name" } : token));
}
