import type { Grammar } from "ohm-js";
import { C_BRACKETS } from "./brackets.js";
import type { Syntax } from "./matcher.js";
import type { Token } from "./scanner.js";

/** The grammar takes any of these wherever it takes one. */
const ONLY_INFIX = new Set("* / % & | ^ == != < <= > >= << >> && || and or imply".split(" "));

/** For a grammar that builds on `Terms`. It tells the `unreserved` names from others. */
export function termSyntax(grammar: Grammar, unreserved: readonly string[] = []): Syntax {
  function shapeOf({ kind, text }: Token): string {
    switch (kind) {
      case "name":
        return text === "len" || unreserved.includes(text) ? text : "#";
      case "number":
        return "0";
      case "quoted":
        return '"';
      case "symbol":
        return ONLY_INFIX.has(text) ? "+" : text;
    }
  }
  return {
    grammar: () => grammar,
    brackets: C_BRACKETS,
    shapeOf,
    ruleAfter: (opener) => (opener === "{" ? "Braced" : "Expr"),
  };
}
