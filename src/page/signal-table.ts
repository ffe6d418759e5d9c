import { valueText } from "../report/state-text.js";
import { html } from "./dom.js";
import type { Timeline } from "./timeline.js";

/** Of a longer trace, only those round the selected one exist. */
const MOST_COLUMNS = 200;

interface Row {
  readonly name: string;
  readonly kind: "input" | "variable" | "atom";
  readonly valueAt: (column: number) => string;
}

/** A row for each signal, and a column for each state. The inputs of a column are those of the step that leaves it. */
export class SignalTable {
  readonly element: HTMLElement;
  private readonly rows: readonly Row[];
  private first = -Infinity;

  constructor(
    private readonly timeline: Timeline,
    onPick: (column: number) => void,
  ) {
    this.rows = rowsOf(timeline);
    this.element = html("div.signals", {
      tabindex: 0,
      role: "region",
      "aria-label": "Signals over time",
    });
    this.element.addEventListener("click", ({ target }) => {
      const column = (target as Element).closest<HTMLElement>("[data-column]")?.dataset.column;
      if (column !== undefined) onPick(Number(column));
    });
  }

  select(column: number): void {
    const { element } = this;
    if (column < this.first || column >= this.first + MOST_COLUMNS)
      this.draw(
        Math.max(0, Math.min(column - MOST_COLUMNS / 2, this.timeline.last + 1 - MOST_COLUMNS)),
      );
    for (const cell of element.querySelectorAll(".selected")) cell.classList.remove("selected");
    const cells = element.querySelectorAll(`[data-column="${column}"]`);
    for (const cell of cells) cell.classList.add("selected");
    cells[0].scrollIntoView({ block: "nearest", inline: "center" });
  }

  private draw(first: number): void {
    const { timeline } = this;
    const { loop } = timeline.trace;
    this.first = first;
    const columns = Array.from(
      { length: Math.min(MOST_COLUMNS, timeline.last + 1 - first) },
      (_, i) => first + i,
    );
    const head = columns.map((column) => {
      const isInLoop = loop !== null && column >= loop;
      const label = isInLoop && column === timeline.last ? `↺ ${loop}` : `${column}`;
      return html(
        isInLoop ? "th.looping" : "th",
        { scope: "col", "data-column": column, title: isInLoop && "in the loop" },
        label,
      );
    });
    const body = this.rows.map(({ name, kind, valueAt }) => {
      const values = columns.map(valueAt);
      const cells = values.map((value, i) => {
        const classes = [value === "TRUE" && "high", i > 0 && value !== values[i - 1] && "changed"];
        return html(
          ["td", ...classes.filter(Boolean)].join("."),
          { "data-column": columns[i] },
          value,
        );
      });
      return html(
        `tr.${kind}`,
        {},
        html("th", { scope: "row", title: `${kind} ${name}` }, name),
        cells,
      );
    });
    this.element.replaceChildren(
      html(
        "table",
        {},
        html("thead", {}, html("tr", {}, html("th", {}, "state"), head)),
        html("tbody", {}, body),
      ),
    );
  }
}

function rowsOf(timeline: Timeline): Row[] {
  const { names, steps, atoms = [], growth, calls = [] } = timeline.trace;
  const stepAt = (column: number): (typeof steps)[number] | undefined =>
    steps.at(timeline.indexOf(column));
  const shown = (value: Parameters<typeof valueText>[0] | null | undefined): string =>
    value === undefined || value === null ? "" : valueText(value);
  const ruleAt = (column: number): string => {
    const { rule, call } = stepAt(column) ?? {};
    return call === undefined
      ? shown(rule?.text)
      : `${calls[call - 1].rule.text}, and its call: ${calls[call - 1].length} steps`;
  };
  const { process, inputs = {}, rule, call } = steps.at(0) ?? {};
  return [
    ...((rule ?? call) ? [{ name: "rule", kind: "input", valueAt: ruleAt } satisfies Row] : []),
    ...(process === undefined
      ? []
      : [
          {
            name: "running",
            kind: "input",
            valueAt: (column) => shown(stepAt(column)?.process),
          } satisfies Row,
        ]),
    ...Object.keys(inputs).map((name): Row => ({
      name,
      kind: "input",
      valueAt: (column) => shown(stepAt(column)?.inputs?.[name]),
    })),
    ...names.map((name, i): Row => ({
      name,
      kind: "variable",
      valueAt: (column) =>
        shown(
          growth && column === timeline.last ? growth.state[name] : timeline.valueAt(column, i),
        ),
    })),
    ...atoms
      .filter(({ text }) => !names.includes(text) && !Object.hasOwn(inputs, text))
      .map(({ text, values }): Row => ({
        name: text,
        kind: "atom",
        valueAt: (column) => shown(values[timeline.indexOf(column)]),
      })),
  ];
}
