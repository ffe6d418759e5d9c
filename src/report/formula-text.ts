import type { FormulaReport } from "../index.js";
import { printable, type Paint } from "./style.js";

type Word = NonNullable<Extract<FormulaReport, { valid: boolean }>["satisfying"]>;

export function formulaText(report: FormulaReport, paint: Paint): string {
  const line = (label: string, text: string): string =>
    `${paint("bold", `${label}:`)} ${printable(text)}`;
  const answer = (label: string, isSo: boolean, word: Word | undefined, what: string): string =>
    line(label, `${isSo ? "yes" : "no"}${word ? `; ${what} ${wordText(word)}` : ""}`);
  const [lines, words] =
    "valid" in report
      ? [
          [
            line("formula", report.formula),
            answer("satisfiable", report.satisfiable, report.satisfying, "it is true on"),
            answer("valid", report.valid, report.violating, "it is false on"),
          ],
          true,
        ]
      : [
          [
            line("first", report.formula),
            line("second", report.other),
            answer(
              "the first implies the second",
              report.implies,
              report.onlyFirst,
              "only the first is true on",
            ),
            answer(
              "the second implies the first",
              report.impliedBy,
              report.onlySecond,
              "only the second is true on",
            ),
            answer("equivalent", report.equivalent, undefined, ""),
          ],
          !report.equivalent,
        ];
  const legend = words
    ? [
        paint(
          "faint",
          "Braces hold the atoms that are true in one state; the part in brackets repeats for ever.",
        ),
      ]
    : [];
  return `${[...lines, ...legend].join("\n")}\n`;
}

function wordText({ letters, loop }: Word): string {
  const texts = letters.map((atoms) => `{${atoms.join(", ")}}`);
  return [...texts.slice(0, loop), `(${texts.slice(loop).join(" ")})...`].join(" ");
}
