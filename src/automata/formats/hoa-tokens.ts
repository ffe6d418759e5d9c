import { refuse } from "../../text/diagnostics.js";
import type { Position, Span } from "../../text/source.js";
import { strayCharacter } from "../../text/syntax/characters.js";

export interface HoaToken extends Position {
  readonly kind: "header" | "name" | "alias" | "number" | "string" | "symbol" | "end";
  readonly text: string;
}

/** The tool that wrote an automaton has given up on it. */
export class Aborted extends Error {
  constructor(readonly place: Position) {
    super();
  }
}

const TOKEN =
  /\s*(?:(?<header>[A-Za-z_][\w.-]*:)|(?<name>[A-Za-z_][\w.-]*)|(?<alias>@[\w-]+)|(?<number>\d+)|(?<string>"[^"\\]*(?:\\[^][^"\\]*)*")|(?<symbol>--[A-Z]+--|\/\*|[!&|()[\]{}])|(?<end>$)|)/y;

/** The tokens of an HOA text, one at a time. */
export class HoaTokens {
  next: HoaToken;
  private offset: number;

  constructor(private readonly span: Span) {
    this.offset = span.offset;
    this.next = this.scan();
  }

  /** Throws `Aborted` at `--ABORT--`, which may stand anywhere. */
  take(): HoaToken {
    this.checkAbort();
    const token = this.next;
    this.next = this.scan();
    return token;
  }

  /** Takes the next token if it is this one. */
  accept(text: string): boolean {
    return this.next.text === text && this.take() !== undefined;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.unexpected(`"${text}"`);
  }

  /** A number below `bound`. */
  number(what: string, bound: number = Infinity): number {
    const token = this.next.kind === "number" ? this.take() : this.unexpected(what);
    if (Number(token.text) >= bound)
      refuse(token, `${token.text} is too large for ${what}: it must be below ${bound}`);
    return Number(token.text);
  }

  /** The token after it begins the next automaton. */
  checkAbort(): void {
    const token = this.next;
    if (token.text !== "--ABORT--") return;
    this.next = this.scan();
    throw new Aborted(token);
  }

  unexpected(wanted: string): never {
    this.checkAbort();
    const { kind, text } = this.next;
    return refuse(
      this.next,
      `expected ${wanted}, but ${kind === "end" ? "the file ends here" : `found "${text}"`}`,
    );
  }

  private scan(): HoaToken {
    const { source } = this.span;
    for (;;) {
      TOKEN.lastIndex = this.offset;
      const groups = Object.entries<string | undefined>(TOKEN.exec(source.text)?.groups ?? {});
      const [kind, text = ""] = groups.find(([, found]) => found !== undefined) ?? [];
      const place = { source, offset: TOKEN.lastIndex - text.length };
      this.offset = TOKEN.lastIndex;
      if (!kind) refuse(place, strayCharacter(source.text, place.offset));
      if (text !== "/*") return { ...place, kind: kind as HoaToken["kind"], text };
      this.skipComment(place);
    }
  }

  /** Comments nest. */
  private skipComment(start: Position): void {
    const delimiter = /\/\*|\*\//g;
    delimiter.lastIndex = this.offset;
    for (let depth = 1; depth > 0;) {
      const found =
        delimiter.exec(start.source.text) ??
        refuse(start, 'this comment is never closed with "*/"');
      depth += found[0] === "/*" ? 1 : -1;
    }
    this.offset = delimiter.lastIndex;
  }
}
