// What colours a model's text, in the pages and in editors. It all comes from the lexicons.

import { LANGUAGES } from "../src/api/registry/languages.js";
import type { Colouring } from "../src/page/colouring.js";

export const COLOURINGS: Colouring[] = LANGUAGES.map(({ name, endings, lexicons = [] }) => ({
  name,
  endings,
  keywords: [...new Set(lexicons.flatMap(({ keywords }) => [...keywords]))].filter((each) =>
    /^\w+$/.test(each),
  ),
  lineComments: [...new Set(lexicons.flatMap(({ lineComments }) => lineComments))],
  comments: lexicons.map(({ comment }) => comment),
  word: lexicons[0].word.source,
}));

const escaped = (text: string): string => text.replace(/[^\w]/g, "\\$&");

export function textMateGrammarOf({
  name,
  endings,
  keywords,
  lineComments,
  comments,
  word,
}: Colouring): object {
  const id = endings[0].slice(1);
  const rules = [
    ...comments.map(([opener, closer]) => ({
      name: "comment.block",
      begin: escaped(opener),
      end: escaped(closer),
    })),
    { name: "comment.line", match: `(?:${lineComments.map(escaped).join("|")}).*` },
    { name: "string.quoted.double", match: '"[^"]*"' },
    { name: "keyword.control.directive", match: "#\\w+" },
    // A keyword is a whole word, and some languages have signs in their words.
    ...(keywords.length > 0
      ? [{ name: "keyword.other", match: `(?=(${word})(.*))(?:${keywords.join("|")})(?=\\2$)` }]
      : []),
    { name: "variable.other", match: word },
    { name: "constant.numeric", match: "\\d\\w*" },
  ];
  return {
    name,
    scopeName: `source.${id}`,
    fileTypes: endings.map((each) => each.slice(1)),
    patterns: rules.map((rule) => ({ ...rule, name: `${rule.name}.${id}` })),
  };
}

const PROPERTIES: Colouring = {
  ...COLOURINGS[0],
  name: "dve-check properties",
  endings: [".ltl"],
  keywords: [..."XFGURVWMYZOHSTAE", ..."AX EX AF EF AG EG and or not imply true false".split(" ")],
};

export const EDITOR_LANGUAGES: (Colouring & { id: string })[] = [...COLOURINGS, PROPERTIES].map(
  (each) => ({
    ...each,
    id: each.endings[0].slice(1),
  }),
);
