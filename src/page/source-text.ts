import type { PageSource } from "../report/page/data.js";
import { colouringOf, tokenIn, type Colouring, type Tokenizer } from "./colouring.js";
import { html } from "./dom.js";

const LONGEST_LINE = 600;
const MOST_LINES_OF_A_BLOCK = 60;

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

  whole(): HTMLElement {
    return html(
      "div.source",
      {},
      this.numbers.map((each) => this.line(each)),
    );
  }

  /** From a line to the end of the braces that follow, such as the body of a transition. */
  linesOfBlock(first: number): number[] {
    let [depth, hasOpened] = [0, false];
    const lines = this.numbers.slice(first - 1, first - 1 + MOST_LINES_OF_A_BLOCK);
    const last = lines.findIndex((number) => {
      for (const [text] of this.tokensOf(number, this.stateAt(number))) {
        if (text === "{") [depth, hasOpened] = [depth + 1, true];
        // What closes before is the end of the block above.
        else if (text === "}" && hasOpened) depth--;
      }
      return hasOpened && depth <= 0;
    });
    return last >= 0 ? lines.slice(0, last + 1) : hasOpened ? lines : [first];
  }

  /** With a `remark` in its margin. */
  line(number: number, classes: string = "", remark?: string): HTMLElement {
    return html(
      `div.line.${classes}`,
      { "data-line": number },
      remark !== undefined && html("span.remark", {}, remark),
      html("span.line-number", {}, `${number}`),
      html(
        "code",
        {},
        this.tokensOf(number, this.stateAt(number)).map(([text, kind]) =>
          kind ? html(`span.${kind}-token`, {}, text) : text,
        ),
      ),
    );
  }

  private stateAt(number: number): Tokenizer {
    const { states } = this;
    while (states.length < number) {
      const state = { ...states[states.length - 1] };
      this.tokensOf(states.length, state);
      states.push(state);
    }
    return { ...states[number - 1] };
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
