import { refuse } from "../diagnostics.js";
import type { Span } from "../source.js";
import type { Token } from "./scanner.js";

/** Tokens one at a time, for a language that is small enough to be read by recursive descent. */
export class Cursor {
  private position = 0;
  private readonly end: Token;

  constructor(
    private readonly tokens: readonly Token[],
    text: Span,
  ) {
    this.end = { ...text, kind: "symbol", text: "", offset: text.end };
  }

  get next(): Token {
    return this.tokens[this.position] ?? this.end;
  }

  get isAtEnd(): boolean {
    return this.next === this.end;
  }

  take(): Token {
    return this.tokens[this.position++];
  }

  /** Takes the next token if it is one of these. */
  accept(...texts: string[]): Token | undefined {
    return texts.includes(this.next.text) ? this.take() : undefined;
  }

  expect(text: string): Token {
    return this.accept(text) ?? this.refuseNext(`"${text}"`);
  }

  name(role: string): Token {
    return this.next.kind === "name" ? this.take() : this.refuseNext(role);
  }

  refuseNext(wanted: string, advice: string = ""): never {
    const found = this.isAtEnd ? "the file ends" : `found "${this.next.text}"`;
    return refuse(this.next, `expected ${wanted}, but ${found}${advice}`);
  }
}
