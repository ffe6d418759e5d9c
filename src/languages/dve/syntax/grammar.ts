import { grammar, type Grammar } from "ohm-js";

/**
 * DVE, over the scanner's tokens: `#` stands for any name, `0` for any number, and `…` for a
 * bracketed piece that is matched by itself (see matcher.ts). Operators form flat lists, which
 * terms.ts arranges by precedence.
 */
export const dveGrammar: Grammar = grammar(String.raw`
Dve {
  Model = Declaration* Process+ System

  Declaration = Variables | PlainChannels | TypedChannels
  Variables = "const"? type List<Variable> ";"
  Variable = name Index? Initialiser?
  Initialiser = "=" (Tuple | Expr)
  PlainChannels = "channel" List<Channel> ";"
  TypedChannels = "channel" "{" In<Types> "}" List<Channel> ";"
  Channel = name Index?
  Types = List<type>

  Process = "process" name "{" In<ProcessBody> "}"
  ProcessBody = Variables* Locations Mark* Assertions* Transitions?
  Locations = "state" List<name> ";"
  Mark = ("init" | "commit" | "accept") List<name> ";"
  Assertions = "assert" List<Assertion> ";"
  Assertion = name ":" Expr

  Transitions = "trans" List<Transition> ";"
  Transition = name? "->" name "{" In<TransitionBody> "}"
  TransitionBody = Guard? Sync? Effect? Cost? Time?
  Guard = "guard" Expr ";"
  Sync = "sync" name ("!" | "?") (Tuple | Expr)? ";"
  Effect = "effect" List<Assignment> ";"
  Assignment = Reference "=" Expr
  Cost = "cost" number number ";"
  Time = "time" number ";"

  System = "system" ("async" | "sync") Property? ";"
  Property = "property" name

  Tuple = "{" In<Exprs> "}"
  Exprs = List<Expr>
  Expr = NonemptyListOf<Operand, infix>
  Operand = prefix* Primary
  Primary = Length | Reference | literal | Bracketed
  Length = "len" Bracketed
  Reference = name Member? Index?
  Member = ("." | "->") name
  Index = "[" In<Expr> "]"
  Bracketed = "(" In<Expr> ")"

  prefix (an expression) = "-" | "~" | "!" | "not"
  infix (an operator)
    = "==" | "&&" | "+" | "||" | "!=" | "<<" | ">>" | "<=" | ">=" | "<" | ">" | "-" ~">"
    | "*" | "/" | "%" | "&" | "|" | "^" | "and" | "or" | "imply"
  literal (an expression) = number | "true" | "false"
  type = "byte" | "int"
  name (a name) = "#" | "cost" | "time" | "len"
  number (a number) = "0"

  List<item> = NonemptyListOf<item, ",">
  In<content> = "…" | content

  // Only for explaining an error, when the role of a piece is not known.
  Braced = ProcessBody end | TransitionBody end | Exprs end | Types end
}`);
