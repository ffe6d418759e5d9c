// Characters that come with text pasted from a paper or a word processor.

/** What each stands for, where that is beyond doubt. */
export const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "->": "→⟶",
    imply: "⇒⟹",
    "<->": "↔⟷⇔⟺",
    "<=": "≤⩽",
    ">=": "≥⩾",
    "!=": "≠",
    "!": "¬",
    "&&": "∧",
    "||": "∨",
    "-": "−",
    "*": "×∗",
    "[]": "□◻☐",
    "<>": "◇◊⋄♢",
    X: "○◯",
    true: "⊤",
    false: "⊥",
  }).flatMap(([plain, characters]) =>
    [...characters].map((each): [string, string] => [each, plain]),
  ),
);

const ADVICE: readonly [RegExp, string][] = [
  [/[“”„«»]/, 'it is a typographic quotation mark; write "'],
  [/[‘’‚´]/, "it is a typographic quotation mark; macros quote with ` and '"],
  [/[`']/, "is it a macro's quotation mark? An apostrophe in a comment ends a quoted text too"],
  [/\p{Pd}/u, "it is a typographic dash; write -"],
  [/\ufffd/, "it stands for bytes that were lost in a change of encoding"],
  [/\p{L}/u, "names have only the letters A to Z, digits and _"],
  [/\p{Cf}/u, "it is invisible; type the line again"],
  [/\0/, "is this a text file?"],
];

export function strayCharacter(text: string, offset: number): string {
  const code = text.codePointAt(offset) ?? 0;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  const shown = /\p{C}/u.test(character) ? number : `${character} (${number})`;
  const [, advice] = ADVICE.find(([kind]) => kind.test(character)) ?? [];
  return `the character ${shown} has no meaning here${advice ? `: ${advice}` : ""}`;
}
