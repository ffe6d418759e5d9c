import { grammar, type Grammar } from "ohm-js";

/**
 * Terms in the manner of C, for the grammars of languages and of formulas to build on. It reads the
 * scanner's tokens: `#` stands for any name, `0` for any number, and `…` for a bracketed piece that
 * is matched by itself (see matcher.ts). Operators form flat lists, which precedence.ts arranges.
 */
export const termGrammar: Grammar = grammar(String.raw`
Terms {
  Expr = NonemptyListOf<Operand, infix>
  Operand = prefix* Primary
  Primary = Length | Reference | literal | Bracketed
  Length = "len" Bracketed
  Reference = name Member? Index?
  Member = ("." | "->") name
  Index = "[" In<Expr> "]"
  Bracketed = "(" In<Expr> ")"
  Exprs = List<Expr>

  prefix (an expression) = "-" | "~" | "!" | "not"
  infix (an operator)
    = "==" | "&&" | "+" | "||" | "!=" | "<<" | ">>" | "<=" | ">=" | "<" | ">" | "-" ~">"
    | "*" | "/" | "%" | "&" | "|" | "^" | "and" | "or" | "imply"
  literal (an expression) = number | "true" | "false"
  name (a name) = "#" | "len"
  number (a number) = "0"
  List<item> = NonemptyListOf<item, ",">
  In<content> = "…" | content

  // What may stand in braces. Only for explaining an error, when the role of a piece is not known.
  Braced = Exprs end
}`);
