import { grammar, type Grammar } from "ohm-js";
import { dveGrammar } from "../languages/dve/syntax/grammar.js";

/**
 * A formula is a DVE expression with more operators, since `(x + 1) < 2` and `(p U q)` begin alike.
 * The scanner has told the `→` of a process's variable from the `->` of an implication.
 */
export const formulaGrammar: Grammar = grammar(
  String.raw`
Formula <: Dve {
  Member := ("." | "→") name
  prefix += "A" | "E" | "G" | "F" | "X" | "[]" | "<>"
  infix += "U" | "R" | "V" | "W" | "M" | "->" | "=>" | "<->" | "<=>" | "/\\" | "\\/"
  literal += "\""
}`,
  { Dve: dveGrammar },
);
