import type { Language, PushdownInstance } from "../../interfaces/language.js";
import { NamedAtoms, type Vocabulary } from "../../logic/named-atoms.js";
import type { PushdownSystem } from "../../model/pushdown.js";
import type { Variable } from "../../model/variable.js";
import { refuse } from "../../text/diagnostics.js";
import { wholeText } from "../../text/source.js";
import { LEXICON, readSystem } from "./read-system.js";

export const pds: Language = {
  name: "pushdown",
  endings: [".pds"],
  options: [],
  lexicons: [LEXICON],
  joinsLines: false,

  load(text, { file = "model" }): PushdownInstance {
    const system = readSystem(wholeText(file, text, pds.joinsLines));
    const vocabulary = vocabularyOf(system);
    return {
      system,
      warnings: [],
      formulaReader: (groups, diagnostics) =>
        new NamedAtoms(vocabulary, groups.flat(), diagnostics),
    };
  },
};

/** A stack symbol is true when it is on top. */
function vocabularyOf({ pool, controls, symbols }: PushdownSystem): Vocabulary {
  const variables = [controls, symbols].map((names, slot): Variable => ({
    id: slot,
    slot,
    role: "location",
    name: slot === 0 ? "control" : "top",
    isArray: false,
    range: { min: -1, max: names.length },
    initial: [0],
    locationNames: names,
  }));
  return {
    pool,
    names: new Set([...controls, ...symbols]),
    role: "control location or stack symbol",
    testOf(name) {
      const [control, symbol] = [controls, symbols].map((names) => names.indexOf(name.text));
      if (control >= 0 && symbol >= 0)
        refuse(
          name,
          `"${name.text}" is both a control location and a stack symbol; rename one of them`,
        );
      return control >= 0 ? pool.at(variables[0], control) : pool.at(variables[1], symbol);
    },
  };
}
