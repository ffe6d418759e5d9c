import type { TranslationReport } from "../index.js";
import { counted, printable, type Paint } from "./style.js";

type Stage = TranslationReport["buchi"];

export function translationText(report: TranslationReport, paint: Paint): string {
  const { formula, alternating, generalized, buchi } = report;
  const heading = (title: string, { states, edges }: Stage, more: string = ""): string =>
    `\n${paint("bold", title)}: ${counted(states, "state")}, ${counted(edges, "edge")}${more}`;
  const lines = [
    paint("bold", printable(formula)),
    heading("Alternating 1-weak automaton", alternating),
    ...stageLines(alternating),
    heading(
      "Generalized Büchi automaton",
      generalized,
      `, ${counted(generalized.acceptanceSets, "acceptance set")}`,
    ),
    ...stageLines(generalized),
    heading("Büchi automaton", buchi),
    ...stageLines(buchi),
  ];
  return `${lines.join("\n")}\n`;
}

function stageLines({ initial, stateList }: Stage): string[] {
  const targets = (states: readonly number[]): string => states.join(" & ") || "done";
  const lines = stateList.flatMap(({ formula, accepting, edges }, state) => [
    `  state ${state}${accepting ? ", accepting" : ""}${formula ? `: ${formula}` : ""}`,
    ...edges.map(({ label, to, sets = [] }) => {
      const marks = sets.map(({ set, when }) => (when ? `${set} if ${when}` : set)).join(", ");
      return `    to ${targets(to)} on ${label}${marks && `  {${marks}}`}`;
    }),
  ]);
  return [`  start: ${targets(initial)}`, ...lines].map(printable);
}
