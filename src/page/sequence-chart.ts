import type { TraceStep } from "../index.js";
import { changes, costOf, movesOf, payloadOf } from "../report/state-text.js";
import { html } from "./dom.js";
import type { Timeline } from "./timeline.js";

/** In pixels. */
const ROW_HEIGHT = 44;
const HEAD_HEIGHT = 36;
const SPARE_ROWS = 8;

/** A lane for each process and queue, and a row for each step. Only the rows in sight exist. */
export class SequenceChart {
  readonly element: HTMLElement;
  private readonly body: HTMLElement;
  private readonly lanes: readonly string[];
  private readonly rows = new Map<number, HTMLElement>();
  private selected = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly processes: readonly string[],
    onPick: (row: number) => void,
  ) {
    const { queues, steps } = timeline.trace;
    this.lanes = [
      ...processes,
      ...queues.filter((queue) => steps.some(({ channel }) => channel === queue)),
    ];
    const kindOf = (lane: number): string => (lane < processes.length ? "process" : "queue");
    const head = html(
      "div.head",
      { "aria-hidden": "true" },
      this.lanes.map((name, lane) =>
        html(`span.${kindOf(lane)}`, { style: `--lane:${lane}`, title: name }, name),
      ),
    );
    this.body = html(
      "div.rows",
      { style: `height:${(timeline.last + 1) * ROW_HEIGHT}px` },
      this.lanes.map((_, lane) =>
        html(`div.lifeline.${kindOf(lane)}`, { style: `--lane:${lane}` }),
      ),
    );
    const style = `--lanes:${this.lanes.length};--row:${ROW_HEIGHT}px;--head:${HEAD_HEIGHT}px`;
    this.element = html(
      "div.chart",
      { role: "listbox", tabindex: 0, "aria-label": "Steps", style },
      head,
      this.body,
    );
    this.element.addEventListener("scroll", () => this.fill());
    new ResizeObserver(() => this.fill()).observe(this.element);
    this.body.addEventListener("click", ({ target }) => {
      const row = (target as Element).closest<HTMLElement>(".row")?.dataset.row;
      if (row !== undefined) onPick(Number(row));
    });
  }

  select(row: number): void {
    const { element } = this;
    this.selected = row;
    const lowest = HEAD_HEIGHT + (row + 2) * ROW_HEIGHT - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, lowest), (row - 1) * ROW_HEIGHT);
    this.fill();
    element.setAttribute("aria-activedescendant", `step-${row}`);
    const pill = row > 0 && this.rows.get(row)?.querySelector<HTMLElement>(".pill");
    if (
      pill &&
      Math.abs(pill.offsetLeft - element.scrollLeft - element.clientWidth / 2) >
        element.clientWidth / 2 - pill.offsetWidth
    )
      element.scrollLeft = pill.offsetLeft - element.clientWidth / 2;
  }

  private fill(): void {
    const { element, rows, timeline } = this;
    const first = Math.max(0, Math.floor(element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const last = Math.min(
      timeline.last,
      first + Math.ceil(element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS,
    );
    for (const [row, made] of rows) {
      if (row >= first && row <= last) continue;
      made.remove();
      rows.delete(row);
    }
    for (let row = first; row <= last; row++) {
      if (!rows.has(row)) rows.set(row, this.body.appendChild(this.rowOf(row)));
      rows.get(row)?.setAttribute("aria-selected", `${row === this.selected}`);
    }
  }

  private rowOf(row: number): HTMLElement {
    const { timeline, processes } = this;
    const { loop } = timeline.trace;
    const step = timeline.stepTo(row);
    const state = timeline.stateAt(row);
    const pill = (process: string): HTMLElement => {
      const location = state[process] as string;
      return html(
        "span.pill",
        { style: `--lane:${processes.indexOf(process)}`, title: location },
        location,
      );
    };
    const effects = step
      ? [...changes(timeline.stateAt(row - 1), state), ...costOf(step)].join(", ")
      : "";
    const isFirstOfLoop = loop !== null && row === loop + 1;
    const label = step
      ? `step ${row}: ${movesOf(step).join(" with ") || "deadlock"}`
      : "initial state";
    return html(
      `div.row.${timeline.isInLoop(row) ? "in-loop" : ""}.${isFirstOfLoop ? "loop-start" : ""}`,
      {
        role: "option",
        id: `step-${row}`,
        "data-row": row,
        "aria-label": label,
        style: `top:${row * ROW_HEIGHT}px`,
      },
      html("span.index", {}, `${row}`),
      isFirstOfLoop && html("span.loop-label", {}, "↻ loop"),
      step && this.arrowOf(step),
      (step?.transitions.map(({ process }) => process) ?? processes).map(pill),
      step?.stuttering && html("span.stutter", {}, "deadlock: this state repeats for ever"),
      html("span.effects", { title: effects }, effects),
    );
  }

  private arrowOf(step: TraceStep): HTMLElement | undefined {
    const { channel, transitions } = step;
    if (channel === undefined) return undefined;
    const [from, to] = (["send", "receive"] as const).map((side) => {
      const process = transitions.find(({ sync }) => sync === side)?.process;
      return process === undefined
        ? this.lanes.lastIndexOf(channel)
        : this.processes.indexOf(process);
    });
    const label = [transitions.length > 1 && channel, payloadOf(step)].filter(Boolean).join(" ");
    const style = `--lane:${Math.min(from, to)};--span:${Math.abs(to - from)}`;
    return html(`span.arrow.${to > from ? "right" : "left"}`, { style }, label);
  }
}
