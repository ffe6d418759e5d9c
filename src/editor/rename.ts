// A rename must not change what the model means, so it is refused unless that is certain.

import { Analysis } from "./analysis.js";
import {
  keyOf,
  linesOf,
  textsIn,
  withEachText,
  type Place,
  type Text,
  type Word,
} from "./places.js";
import type { SymbolIndex } from "./symbol-index.js";
import { wordsIn } from "./words.js";

/** The words to replace, or why there are none. */
export function wordsToRename(analysis: Analysis, place: Place, name: string): Word[] | string {
  const { texts, errors } = analysis;
  const index = analysis.index();
  const chosen = index.at(place);
  if (!chosen) return "there is no declared name here";
  if (errors.length > 0) return "mend the errors first, since they may hide some uses";
  if (!/^[A-Za-z_][\w$#-]*$/.test(name)) return `"${name}" is not a name`;
  const old = chosen.word.text;
  const occurrences = index.relatives(chosen);
  if (occurrences.some(({ symbols }) => [...symbols].some(({ hasHiddenUse }) => hasHiddenUse)))
    return `a macro puts the name "${old}" together`;
  const known = new Set(index.occurrences.map(({ word }) => keyOf(word)));
  const unread = textsIn(texts)
    .flatMap((each) => wordsIn(each, texts))
    .find((word) => word.text === old && !known.has(keyOf(word)));
  if (unread)
    return `nothing says what "${old}" means in line ${unread.line} of ${unread.file}, which may be a part that is never used`;

  const words = occurrences.map(({ word }) => word);
  const renamed = new Analysis(withEachText(texts, (each) => replaced(each, words, name)));
  if (renamed.errors.length > 0)
    return `with that name there would be an error: ${renamed.errors[0].message}`;
  return bindingsIn(renamed.index()) === bindingsIn(index)
    ? words
    : `"${name}" would be taken for another name`;
}

function replaced({ file, text }: Text, words: readonly Word[], name: string): string {
  const lines = linesOf(text);
  for (const { line, column, text: old } of words.filter((each) => each.file === file).reverse())
    lines[line - 1] =
      lines[line - 1].slice(0, column - 1) + name + lines[line - 1].slice(column - 1 + old.length);
  return lines.join("");
}

/** For each occurrence, the numbers of those that declare it. */
function bindingsIn({ occurrences }: SymbolIndex): string {
  const numbers = new Map(occurrences.map(({ word }, i) => [keyOf(word), i]));
  return occurrences
    .map(({ symbols }) => [...symbols].map(({ name }) => numbers.get(keyOf(name))).join())
    .join(" ");
}
