import { isReadAs } from "../../editor/analysis.js";
import type { Place, Text } from "../../editor/places.js";
import type { Model, Property } from "../../index.js";
import { PROPERTIES_FILE } from "../draft.js";

const IS_NO_FORMULA = /^\s*(#|\/\/|\/\*|$)/;
/** Of a formula that can be read neither way, this chooses whose errors are shown. */
const LOOKS_LIKE_CTL = /\b[AE]B?[XFG]\b|\b[AE]\s*[[(].*\bU\b/;

/** A `.ltl` file, in which a line may also be a bare formula of LTL or CTL. */
export class PropertyBox {
  /** With a keyword before each bare formula. */
  readonly file: Text;
  readonly properties: readonly Property[];
  /** By line. */
  private readonly keywords: readonly string[];

  /** Only the model tells a quantifier from a name such as `A`. */
  constructor(written: string, model: Model | undefined) {
    const lines = written.split("\n");
    const keywordsFor = (keywordOf: (line: string) => string): string[] =>
      lines.map((line) => (IS_NO_FORMULA.test(line) ? "" : keywordOf(line)));
    const fileWith = (keywords: readonly string[]): Text => ({
      file: PROPERTIES_FILE,
      text: lines.map((line, i) => keywords[i] + line).join("\n"),
    });
    const definitions = fileWith(keywordsFor(() => "#ltl "));
    const isCtl = (line: string): boolean =>
      model
        ? !isReadAs("ltl", line, model, definitions) &&
          (LOOKS_LIKE_CTL.test(line) || isReadAs("ctl", line, model, definitions))
        : LOOKS_LIKE_CTL.test(line);
    this.keywords = keywordsFor((line) => (isCtl(line) ? "#ctl " : "#ltl "));
    this.file = fileWith(this.keywords);
    const asks = /^\s*#\s*(property|ltl|ctl|invariant|deadlock|assertions)\b/m;
    this.properties = asks.test(this.file.text.replace(/\/\*[^]*?\*\//g, ""))
      ? [{ kind: "ltl-file", ...this.file }]
      : [];
  }

  inFile(place: Place): Place {
    return this.shifted(place, 1);
  }

  asWritten<Placed extends Partial<Place>>(place: Placed): Placed {
    return this.shifted(place, -1);
  }

  private shifted<Placed extends Partial<Place>>(place: Placed, sign: number): Placed {
    const { file, line, column } = place;
    return file === PROPERTIES_FILE && line && column
      ? { ...place, column: Math.max(1, column + sign * (this.keywords[line - 1]?.length ?? 0)) }
      : place;
  }
}
