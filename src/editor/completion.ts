// The names that can stand at a place. The text is read with an unknown word there, and the reader
// says what it has compared that word with. So completion follows the rules of scope of each language.

import type { SymbolKind } from "../text/symbols.js";
import { Analysis } from "./analysis.js";
import { linesOf, textsIn, withEachText, type Place, type Texts } from "./places.js";
import type { SymbolIndex } from "./symbol-index.js";
import { wordsIn } from "./words.js";

export interface Completion {
  readonly name: string;
  readonly kind?: SymbolKind;
  readonly description?: string;
}

const UNKNOWN = "zz_at_the_cursor";
const CLOSERS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}" }));

/** `known` may be of an earlier text. It describes the names, and gives all of them if the reader never comes to the place. */
export function completionsAt(texts: Texts, place: Place, known: SymbolIndex): Completion[] {
  const lines = linesOf(textsIn(texts).find(({ file }) => file === place.file)?.text ?? "");
  const line = lines.at(place.line - 1) ?? "";
  const before = line.slice(0, place.column - 1).replace(/\w+$/, "");
  const after = line.slice(place.column - 1).replace(/^\w+/, "");
  const withLine = (start: string, ending: string): Texts => {
    const changed = [
      ...lines.slice(0, place.line - 1),
      start,
      UNKNOWN,
      ending,
      after,
      ...lines.slice(place.line),
    ];
    return withEachText(texts, ({ file, text }) => (file === place.file ? changed.join("") : text));
  };
  const marked = withLine(before, " ");
  const words = textsIn(marked).flatMap((each) => wordsIn(each, marked));
  if (!words.some(({ text }) => text.endsWith(UNKNOWN))) return [];

  const namesAfter = (start: string): readonly string[] | undefined => {
    for (const ending of endingsOf(before + after)) {
      const { notes, errors } = new Analysis(withLine(start, ending));
      const compared = notes.comparisons.filter(([word]) => word === UNKNOWN);
      if (compared.length > 0) return compared.flatMap(([, names]) => names);
      if (errors.some(({ file, line }) => file === place.file && line === place.line)) continue;
      if (notes.declarations.some(([{ text }]) => text === UNKNOWN)) return [];
    }
    return undefined;
  };
  // In a formula, `P->` before an unknown word would be an implication.
  const members = /[\w)]->$/.test(before) ? namesAfter(`${before.slice(0, -2)}.`) : undefined;
  const names = members ?? namesAfter(before) ?? known.symbols.map(({ name }) => name.text);
  const unfit = members
    ? ["location", "enum value"]
    : /[\w)\]]\.$/.test(before)
      ? ["enum value"]
      : [];
  return [...new Set(names)]
    .filter((name) => /^[\w$#-]+$/.test(name))
    .flatMap((name): Completion[] => {
      const alike = known.symbols.filter((each) => each.name.text === name);
      const fit = alike.filter(({ kind }) => !unfit.includes(kind));
      if (fit.length === 0) return alike.length === 0 ? [{ name }] : [];
      const nearest = fit.findLast((each) => each.name.line <= place.line) ?? fit[0];
      return [{ name, kind: nearest.kind, description: nearest.descriptions[0] }];
    });
}

/** What may be missing from a line that is being typed, the likeliest first. */
function endingsOf(line: string): string[] {
  const open: string[] = [];
  for (const sign of line) {
    if (CLOSERS.has(sign)) open.unshift(CLOSERS.get(sign) as string);
    else if (sign === open[0]) open.shift();
  }
  const brackets = open.filter((each) => each !== "}").join("");
  const body = open.includes("}") ? [`${brackets}; }`, " = 0; }"] : [];
  return [...new Set(["", brackets, `${brackets};`, " = 0", " = 0;", " {}", ": 0", ...body])];
}
