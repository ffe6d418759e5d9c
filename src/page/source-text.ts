import type { PageSource } from "../report/page/data.js";
import { colouringOf, tokenIn, type Colouring, type Tokenizer } from "./colouring.js";
import { html } from "./dom.js";

const LONGEST_LINE = 600;

/** The lines of a model, coloured. */
export class SourceText {
  readonly numbers: readonly number[];
  private readonly colouring: Colouring;
  /** At the start of each line, as far as one has been asked for. */
  private readonly states: Tokenizer[] = [{}];

  constructor(private readonly source: PageSource) {
    this.numbers = source.lines.map((_, i) => i + 1);
    this.colouring = colouringOf(source.file);
  }

  /** With a `remark` in its margin. */
  line(number: number, classes: string = "", remark?: string): HTMLElement {
    const { states } = this;
    while (states.length < number) {
      const state = { ...states[states.length - 1] };
      this.tokensOf(states.length, state);
      states.push(state);
    }
    return html(
      `div.line.${classes}`,
      { "data-line": number },
      remark !== undefined && html("span.remark", {}, remark),
      html("span.line-number", {}, `${number}`),
      html(
        "code",
        {},
        this.tokensOf(number, { ...states[number - 1] }).map(([text, kind]) =>
          kind ? html(`span.${kind}-token`, {}, text) : text,
        ),
      ),
    );
  }

  private tokensOf(number: number, state: Tokenizer): [text: string, kind?: string][] {
    const whole = this.source.lines[number - 1] ?? "";
    const tokens: [string, string?][] = [];
    for (
      let rest = whole.length > LONGEST_LINE ? `${whole.slice(0, LONGEST_LINE)}…` : whole;
      rest;
    ) {
      const { length, kind } = tokenIn(rest, this.colouring, state);
      tokens.push([rest.slice(0, length), kind]);
      rest = rest.slice(length);
    }
    return tokens;
  }
}
