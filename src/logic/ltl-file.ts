import { COMMENT, withoutComments } from "../text/comments.js";
import { refuse } from "../text/diagnostics.js";
import type { Span } from "../text/source.js";
import { suggestion } from "../text/suggestion.js";
import type { Token } from "../text/syntax/scanner.js";

/** A named proposition, as text in the model's language. */
export interface Definition {
  readonly name: Token;
  readonly body: Span;
}

export interface LtlFile {
  readonly definitions: readonly Definition[];
  readonly properties: readonly Span[];
}

/** Finds the `#define NAME EXPR` and `#property FORMULA` lines, without reading them yet. */
export function splitLtlFile({ source }: Span): LtlFile {
  const definitions: Definition[] = [];
  const properties: Span[] = [];
  for (const { 0: comment, index: offset } of source.text.matchAll(COMMENT)) {
    if (comment.startsWith("/*") && !comment.slice(2).endsWith("*/"))
      refuse({ source, offset }, 'this comment is never closed with "*/"');
  }

  for (const { 0: line, index: offset } of withoutComments(source.text).matchAll(/\S.*/g)) {
    const end = offset + line.length;
    const [head, keyword] = /^#\s*(\w*)\s*|/.exec(line) as RegExpExecArray;
    const rest = offset + head.length;
    if (keyword === "property") properties.push({ source, offset: rest, end });
    else if (keyword === "define") {
      const name = /^[A-Za-z_]\w*/.exec(line.slice(head.length))?.[0];
      if (!name) refuse({ source, offset: rest }, 'expected a name after "#define"');
      const body = { source, offset: rest + name.length, end };
      definitions.push({ name: { kind: "name", text: name, source, offset: rest }, body });
    } else {
      const advice = suggestion(head.trim(), ["#define", "#property"]);
      refuse(
        { source, offset },
        `expected a line that begins with "#define" or "#property"${advice}`,
      );
    }
  }
  return { definitions, properties };
}
