import { valueText } from "../report/state-text.js";
import { grouped } from "../report/style.js";
import { html, textField } from "./dom.js";
import type { Entry, Listing } from "./listing.js";
import type { Timeline } from "./timeline.js";

/** Of a longer trace, only those round the selected one exist. */
const MOST_COLUMNS = 200;
const FEW_ROWS = 12;

interface Row {
  readonly name: string;
  readonly kind: "input" | "variable" | "atom";
  readonly valueAt: (column: number) => string;
}

/** A row for each signal, and a column for each state. The inputs of a column are those of the step that leaves it. */
export class SignalTable {
  readonly element: HTMLElement;
  /** It takes the whole width. */
  readonly leastWidth: number = Infinity;
  private readonly rows: readonly Row[];
  private readonly table = html("div.signals", {
    tabindex: 0,
    role: "region",
    "aria-label": "Signals over time",
  });
  private readonly wanted = textField("Find a signal", "Show only signals with…", {
    type: "search",
  });
  private first = -Infinity;
  private selected = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly listing: Listing,
    onPick: (column: number) => void,
  ) {
    this.rows = rowsOf(timeline);
    this.element = html(
      "div.table-of-signals",
      {},
      this.rows.length > FEW_ROWS && this.wanted,
      this.table,
    );
    this.wanted.addEventListener("input", () => {
      this.redraw();
      this.select(this.selected);
    });
    this.table.addEventListener("click", ({ target }) => {
      const column = (target as Element).closest<HTMLElement>("[data-column]")?.dataset.column;
      if (column !== undefined) onPick(Number(column));
    });
  }

  /** After the listing has changed. */
  redraw(): void {
    this.first = -Infinity;
  }

  select(column: number): void {
    const { table: element, listing } = this;
    this.selected = column;
    const position = listing.positionOf(column);
    if (position < this.first || position >= this.first + MOST_COLUMNS)
      this.draw(
        Math.max(0, Math.min(position - MOST_COLUMNS / 2, listing.entries.length - MOST_COLUMNS)),
      );
    for (const cell of element.querySelectorAll(".selected")) cell.classList.remove("selected");
    const cells = element.querySelectorAll(`[data-column="${column}"]`);
    for (const cell of cells) cell.classList.add("selected");
    element.scrollLeft = (cells[0] as HTMLElement).offsetLeft - element.clientWidth / 2;
  }

  private draw(first: number): void {
    const { timeline } = this;
    const { loop } = timeline.trace;
    this.first = first;
    const entries = this.listing.entries.slice(first, first + MOST_COLUMNS);
    const columns = entries.map(({ row }) => row);
    const head = entries.map(({ row: column, fold }: Entry) => {
      const isInLoop = loop !== null && column >= loop;
      const label = fold
        ? "⋯"
        : timeline.isFailure(column)
          ? `✕ ${column}`
          : isInLoop && column === timeline.last
            ? `↺ ${loop}`
            : `${column}`;
      return html(
        `th.${isInLoop ? "looping" : ""}.${timeline.isFailure(column) ? "failure" : ""}`,
        { scope: "col", "data-column": column, title: fold?.text ?? (isInLoop && "in the loop") },
        label,
      );
    });
    const wanted = this.wanted.value.trim().toLowerCase();
    const [earlier, later] = [
      this.linkTo(first - 1, first, "earlier"),
      this.linkTo(first + MOST_COLUMNS, this.listing.entries.length - first - MOST_COLUMNS, "more"),
    ];
    const body = this.rows
      .filter(({ name }) => name.toLowerCase().includes(wanted))
      .map(({ name, kind, valueAt }) => {
        const values = entries.map(({ row, fold }) => (fold ? "⋯" : valueAt(row)));
        const cells = values.map((value, i) => {
          const classes = [
            value === "TRUE" && "high",
            i > 0 && value !== values[i - 1] && "changed",
          ];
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
          earlier && html("td", {}, "…"),
          cells,
          later && html("td", {}, "…"),
        );
      });
    this.table.replaceChildren(
      html(
        "table",
        {},
        html("thead", {}, html("tr", {}, html("th", {}, "state"), earlier, head, later)),
        html("tbody", {}, body),
      ),
    );
  }

  /** The head of a column that stands for so many which are not made, if there are any. */
  private linkTo(position: number, count: number, word: string): HTMLElement | false {
    return (
      count > 0 &&
      html(
        "th.more",
        { "data-column": this.listing.entries[position].row },
        `${grouped(count)} ${word}`,
      )
    );
  }
}

/** What the property reads comes before the other signals. */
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
  const rows: Row[] = [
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
    ...(timeline.trace.definitions ?? []).map(({ name, values }): Row => ({
      name,
      kind: "atom",
      valueAt: (column) => shown(values[timeline.indexOf(column)]),
    })),
    ...atoms
      .filter(({ text }) => !names.includes(text) && !Object.hasOwn(inputs, text))
      .map(({ text, values }): Row => ({
        name: text,
        kind: "atom",
        valueAt: (column) => shown(values[timeline.indexOf(column)]),
      })),
  ];
  const read = new Set(atoms.flatMap(({ text }) => [text, ...(text.match(/[\w$#.[\]-]+/g) ?? [])]));
  const rankOf = ({ name, kind }: Row): number =>
    kind === "input" && /^(rule|running)$/.test(name)
      ? 0
      : kind === "atom"
        ? 1
        : read.has(name)
          ? 2
          : 3;
  return rows.sort((a, b) => rankOf(a) - rankOf(b));
}
