// `#define NAME TEXT`, which replaces a name by the tokens in the rest of the line.

import { refuse } from "../../text/diagnostics.js";
import { MAX_NESTING, MAX_TOKENS } from "../../text/limits.js";
import { lineAt } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";

export class Macros {
  readonly bodies: Map<string, readonly Token[]> = new Map();
  private work = 0;

  /** Takes the definitions out of a text, and expands what follows each. */
  preprocess(tokens: readonly Token[]): Token[] {
    const result: Token[] = [];
    const used = new Set<string>();
    for (let i = 0; i < tokens.length;) {
      const first = tokens[i++];
      if (first.text !== "#define") {
        used.add(first.text);
        this.expand(first, result);
        continue;
      }
      const start = i;
      while (i < tokens.length && lineAt(tokens[i]) === lineAt(first)) i++;
      const [name, ...body] = tokens.slice(start, i);
      if (name?.kind !== "name") refuse(name ?? first, 'expected a name after "#define"');
      if (this.bodies.has(name.text)) refuse(name, `"${name.text}" is already defined`);
      if (used.has(name.text)) refuse(name, `"${name.text}" is used before this definition`);
      this.bodies.set(name.text, body);
    }
    return result;
  }

  /** What a macro gives has the place of its use. */
  expand(use: Token, result: Token[] = [], open: readonly string[] = []): Token[] {
    const body = this.bodies.get(use.text);
    if (++this.work > MAX_TOKENS)
      refuse(use, `the macros make more than ${MAX_TOKENS} words and symbols`);
    if (open.includes(use.text)) refuse(use, `"${use.text}" is defined in terms of itself`);
    if (open.length > MAX_NESTING) refuse(use, `macros are nested more than ${MAX_NESTING} deep`);
    if (!body) result.push(use);
    for (const { kind, text } of body ?? [])
      this.expand({ ...use, kind, text }, result, [...open, use.text]);
    return result;
  }
}
