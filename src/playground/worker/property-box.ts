import type { Diagnostic, Property } from "../../index.js";
import { PROPERTIES_FILE } from "../draft.js";

const IS_NO_FORMULA = /^\s*(#|\/\/|\/\*|$)/;
const IS_CTL = /\b[AE]B?[XFG]\b|\b[AE]\s*[[(]/;

/** A `.ltl` file, in which a line may also be a bare formula of LTL or CTL. */
export class PropertyBox {
  readonly definitions: { readonly text: string; readonly file: string };
  readonly properties: readonly Property[];
  /** By line, what is put before it. */
  private readonly keywords: readonly string[];

  constructor(written: string) {
    const lines = written.split("\n");
    this.keywords = lines.map((line) =>
      IS_NO_FORMULA.test(line) ? "" : IS_CTL.test(line) ? "#ctl " : "#ltl ",
    );
    const text = lines.map((line, i) => this.keywords[i] + line).join("\n");
    this.definitions = { text, file: PROPERTIES_FILE };
    const asks = /^\s*#\s*(property|ltl|ctl|invariant)\b/m.test(text.replace(/\/\*[^]*?\*\//g, ""));
    this.properties = asks ? [{ kind: "ltl-file", ...this.definitions }] : [];
  }

  /** With the columns of the text as it was written. */
  placed(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.map((each) => {
      const { file, line, column } = each;
      return file === PROPERTIES_FILE && line && column
        ? { ...each, column: Math.max(1, column - (this.keywords[line - 1]?.length ?? 0)) }
        : each;
    });
  }
}
