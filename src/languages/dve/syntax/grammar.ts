import { grammar, type Grammar } from "ohm-js";
import { termGrammar } from "../../../text/syntax/grammar.js";

export const dveGrammar: Grammar = grammar(
  String.raw`
Dve <: Terms {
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
  Locations = "state" In<List<name>> ";"
  Mark = ("init" | "commit" | "accept") List<name> ";"
  Assertions = "assert" List<Assertion> ";"
  Assertion = name ":" Expr

  Transitions = "trans" In<List<Transition>> ";"
  Transition = name? "->" name "{" In<TransitionBody> "}"
  TransitionBody = Guard? Sync? Effect? Cost? Time?
  Guard = "guard" In<Expr> ";"
  Sync = "sync" name ("!" | "?") (Tuple | Expr)? ";"
  Effect = "effect" In<List<Assignment>> ";"
  Assignment = Reference "=" Expr
  Cost = "cost" number number ";"
  Time = "time" number ";"

  System = "system" ("async" | "sync") Property? ";"
  Property = "property" name

  Tuple = "{" In<Exprs> "}"
  type = "byte" | "int"
  name += "cost" | "time"
  Braced := ProcessBody end | TransitionBody end | Exprs end | Types end
}`,
  { Terms: termGrammar },
);
