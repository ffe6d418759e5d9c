import type { StatsTab } from "../report/page/data.js";
import { textOfMove } from "../report/state-text.js";
import { neverOrNotYet } from "../report/stats-text.js";
import { grouped } from "../report/style.js";
import { bar, button, card, html, message, table } from "./dom.js";
import { levelPlot } from "./level-plot.js";
import type { SourceText } from "./source-text.js";

type Details = NonNullable<StatsTab["details"]>;

export function statsView(
  { name, figures, notes, levelWidths, details, isComplete }: StatsTab,
  text: SourceText,
): HTMLElement {
  return html(
    "div.document",
    {},
    html(
      "section.summary",
      {},
      html("h1", {}, html("code", {}, name)),
      notes.map((note) => html("p.caution", {}, message(note))),
    ),
    html(
      "dl.figures",
      {},
      figures.map(([what, value]) =>
        html("div.card", {}, html("dt", {}, what), html("dd", {}, value)),
      ),
    ),
    levelWidths.length > 0 && card("States by breadth-first level", "", levelPlot(levelWidths)),
    details && details.variables.length > 0 && card("Variables", "", variableTable(details)),
    details && card("Coverage", "", ...coverage(details, text, neverOrNotYet(isComplete))),
  );
}

function variableTable({ variables }: Details): HTMLElement {
  const most = variables.reduce(
    (widest, { bits, elements }) => Math.max(widest, bits * elements),
    1,
  );
  const rows = variables.map(({ name, type, elements, bits, min, max }) => [
    html("code", {}, name),
    elements > 1 ? `${type}[${elements}]` : type,
    min === max ? `${min}` : `${min}..${max}`,
    `${bits * elements}`,
    bar((bits * elements) / most),
  ]);
  return table(["variable", "type", "values", "bits in a state", ""], rows, 2);
}

function coverage(
  { transitions, unreachedLocations }: Details,
  text: SourceText,
  never: string,
): HTMLElement[] {
  const byLine = new Map<number, { fired: number; idle: number }>();
  for (const { line, fired } of transitions) {
    const before = byLine.get(line) ?? { fired: 0, idle: 0 };
    byLine.set(line, { fired: before.fired + fired, idle: before.idle + Number(fired === 0) });
  }
  const source = html(
    "div.source",
    {},
    text.numbers.map((number) => {
      const { fired, idle } = byLine.get(number) ?? {};
      if (fired === undefined) return text.line(number, "", "");
      return text.line(
        number,
        fired === 0 ? "never" : idle ? "partly" : "fired",
        fired === 0 ? never : grouped(fired),
      );
    }),
  );
  const jump = (label: string, line: number): HTMLElement =>
    button(`${label} (line ${line})`, () =>
      source.children[line - 1].scrollIntoView({ block: "center" }),
    );
  const idle = transitions.filter(({ fired }) => fired === 0);
  const list = (title: string, items: HTMLElement[]): HTMLElement[] =>
    items.length > 0 ? [html("p.missed", {}, title, items)] : [];
  return [
    html(
      "p",
      {},
      `${grouped(transitions.length - idle.length)} of ${grouped(transitions.length)} transitions fired. The margin counts the steps of each line.`,
    ),
    ...list(
      `${never} fired:`,
      idle.map((each) => jump(textOfMove(each), each.line)),
    ),
    ...list(
      `${never} reached:`,
      unreachedLocations.map(({ process, location, line }) => jump(`${process}.${location}`, line)),
    ),
    source,
  ];
}
