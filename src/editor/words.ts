import { languageOf } from "../api/registry/languages.js";
import { C_WORDS } from "../text/syntax/scanner.js";
import { linesOf, type Text, type Texts, type Word } from "./places.js";

const escaped = (text: string): string => text.replace(/\W/g, "\\$&");

/** Those outside comments. A file of properties has the words of its model, and the comments of DVE. */
export function wordsIn({ file, text }: Text, { model }: Texts): Word[] {
  const { lexicons = [C_WORDS] } = languageOf({ file: model?.file });
  const comments = (file === model?.file ? lexicons : [C_WORDS]).flatMap(
    ({ lineComments, comment }) => [
      ...lineComments.map((each) => `${escaped(each)}.*`),
      `${escaped(comment[0])}[^]*?(?:${escaped(comment[1])}|$)`,
    ],
  );
  const blanked = text.replace(new RegExp(comments.join("|"), "g"), (each) =>
    each.replace(/./g, " "),
  );
  const word = new RegExp(lexicons[0].word.source, "g");
  return linesOf(blanked).flatMap((line, i) =>
    [...line.matchAll(word)].map(({ 0: text, index }) => ({
      file,
      line: i + 1,
      column: index + 1,
      text,
    })),
  );
}
