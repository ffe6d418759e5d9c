import { refuse } from "../../../text/diagnostics.js";
import type { Phrase } from "../../../text/syntax/matcher.js";
import { TermReader } from "./terms.js";
import { chained, type TermSyntax } from "./tree.js";

export class CadenceTermReader extends TermReader {
  constructor() {
    super("cadence");
  }

  /** The arms of a `case` or a `switch`, of an expression or a statement. That of `default` has no condition. */
  armsOf(
    arms: readonly Phrase[],
    choice: Phrase,
    depth: number,
  ): { condition?: TermSyntax; content: Phrase }[] {
    const subject =
      choice.token.text === "switch" && this.term(choice.parts[2].open("Expr"), depth);
    return arms.map(({ parts: [label, , content] }, i) => {
      if (label.token.text === "default") {
        if (i + 1 < arms.length) refuse(label.token, '"default" must be the last arm');
        return { content };
      }
      const test = this.term(label, depth);
      return { condition: subject ? chained("in", [subject, test]) : test, content };
    });
  }

  protected override case(phrase: Phrase, depth: number): TermSyntax {
    const { token, parts } = phrase;
    const all = this.armsOf(parts[parts.length - 2].statements("Arm"), phrase, depth).map(
      ({ condition, content }) => ({ condition, value: this.term(content, depth) }),
    );
    if (all.length === 0) refuse(token, `a "${token.text}" needs an arm, such as "default : 0;"`);
    return {
      kind: "case",
      token,
      isBraced: true,
      arms: all.flatMap(({ condition, value }) => (condition ? { condition, value } : [])),
      otherwise: all.find(({ condition }) => !condition)?.value,
    };
  }
}
