import type { TraceStep } from "../index.js";
import { movesOf, payloadOf, wrapped, textOfMove } from "../report/state-text.js";
import { html, message } from "./dom.js";
import type { Entry, Listing } from "./listing.js";
import type { Timeline } from "./timeline.js";

/** In pixels. */
const LEAST_ROW_HEIGHT = 44;
const LINE_HEIGHT = 15;
const CHARACTER_WIDTH = 7.3;
const HEAD_HEIGHT = 36;
const MARGIN = 48;
/** The borders, and a scroll bar. */
const FRAME = 18;
const SPARE_ROWS = 8;
/** Of the column of changes, in characters and in lines. Every row is as high as the highest. */
const WIDEST_CHANGES = 26;
const MOST_LINES_OF_CHANGES = 6;
/** In characters of the name of a location. */
const [LEAST_LANE, WIDEST_LANE] = [8, 14];

/** A lane for each process and queue, and a row for each step. Only the rows in sight exist. */
export class SequenceChart {
  readonly element: HTMLElement;
  /** With less, its lanes must be scrolled. */
  readonly leastWidth: number;
  private readonly body: HTMLElement;
  private readonly lanes: readonly string[];
  private readonly rows = new Map<number, HTMLElement>();
  private readonly rowHeight: number;
  /** From the selected send to its receive. */
  private readonly passage = html("div.passage");
  private selected = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly listing: Listing,
    onPick: (row: number) => void,
    private readonly processes: readonly string[],
  ) {
    const { queues, steps } = timeline.trace;
    this.lanes = [
      ...processes,
      ...queues.filter((queue) => steps.some(({ channel }) => channel === queue)),
    ];
    const effects = steps.map((_, i) => wrapped(timeline.effectsOf(i + 1), WIDEST_CHANGES));
    const [width, lines] = [effects.flat(), effects].map((all: readonly { length: number }[]) =>
      all.reduce((most, { length }) => Math.max(most, length), 0),
    );
    this.rowHeight = Math.max(
      LEAST_ROW_HEIGHT,
      LINE_HEIGHT * Math.min(lines, MOST_LINES_OF_CHANGES) + 6,
    );
    const kindOf = (lane: number): string => (lane < processes.length ? "process" : "queue");
    const head = html(
      "div.head",
      { "aria-hidden": "true" },
      this.lanes.map((name, lane) =>
        html(`span.${kindOf(lane)}`, { style: `--lane:${lane}`, title: name }, name),
      ),
      html("div.effects", {}, width > 0 && "changes"),
    );
    this.body = html(
      "div.rows",
      {},
      this.lanes.map((_, lane) =>
        html(`div.lifeline.${kindOf(lane)}`, { style: `--lane:${lane}` }),
      ),
      this.passage,
    );
    const longestName = steps.reduce(
      (most, { transitions }) =>
        Math.max(most, ...transitions.map(({ to, name = to }) => name.length)),
      LEAST_LANE,
    );
    const lane = (Math.min(longestName, WIDEST_LANE) + 4) * CHARACTER_WIDTH;
    const changes = (Math.min(width, 2 * WIDEST_CHANGES) + 3) * CHARACTER_WIDTH;
    this.leastWidth = FRAME + MARGIN + this.lanes.length * lane + changes;
    const style = `--lanes:${this.lanes.length};--least:${lane}px;--margin:${MARGIN}px;--row:${this.rowHeight}px;--changes:${changes}px;--head:${HEAD_HEIGHT}px`;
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

  /** After the listing has changed. */
  redraw(): void {
    for (const made of this.rows.values()) made.remove();
    this.rows.clear();
    this.body.style.height = `${this.listing.entries.length * this.rowHeight}px`;
  }

  select(row: number): void {
    const { element, rowHeight } = this;
    const position = this.listing.positionOf(row);
    this.selected = position;
    const lowest = HEAD_HEIGHT + (position + 2) * rowHeight - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, lowest), (position - 1) * rowHeight);
    this.fill();
    this.showPassage(row);
    element.setAttribute("aria-activedescendant", `step-${row}`);
    const pill = row > 0 && this.rows.get(position)?.querySelector<HTMLElement>(".pill");
    if (!pill) return;
    const room =
      element.clientWidth - (pill.parentElement?.lastElementChild as HTMLElement).offsetWidth;
    if (Math.abs(pill.offsetLeft - element.scrollLeft - room / 2) > (room - pill.offsetWidth) / 2)
      element.scrollLeft = pill.offsetLeft - room / 2;
  }

  private showPassage(row: number): void {
    const { timeline, listing, rowHeight, passage } = this;
    const partner = timeline.partnerOf(row);
    passage.hidden = partner === undefined;
    if (partner === undefined) return;
    const [from, to] = [Math.min(row, partner), Math.max(row, partner)].map((each) =>
      listing.positionOf(each),
    );
    const lane = this.lanes.lastIndexOf(timeline.stepTo(row)?.channel ?? "");
    passage.style.cssText = `--lane:${lane};top:${from * rowHeight}px;height:${(to - from) * rowHeight}px`;
  }

  private fill(): void {
    const { element, rows, rowHeight } = this;
    const { entries } = this.listing;
    const first = Math.max(0, Math.floor(element.scrollTop / rowHeight) - SPARE_ROWS);
    const last = Math.min(
      entries.length - 1,
      first + Math.ceil(element.clientHeight / rowHeight) + 2 * SPARE_ROWS,
    );
    for (const [position, made] of rows) {
      if (position >= first && position <= last) continue;
      made.remove();
      rows.delete(position);
    }
    for (let position = first; position <= last; position++) {
      const made = rows.get(position) ?? this.body.appendChild(this.entryOf(entries[position]));
      rows.set(position, made);
      made.style.top = `${position * rowHeight}px`;
      made.setAttribute("aria-selected", `${position === this.selected}`);
    }
  }

  private entryOf({ row, fold }: Entry): HTMLElement {
    const { timeline } = this;
    const attributes = { role: "option", id: `step-${row}`, "data-row": row };
    if (fold)
      return html(
        `div.row.fold.${timeline.isInLoop(row) ? "in-loop" : ""}`,
        attributes,
        html("span.note", {}, `⋮ ${fold.text}`),
      );
    if (!timeline.isFailure(row)) return this.stepOf(row, attributes);
    return html(
      "div.row.failure",
      attributes,
      html("span.note", {}, "✕ ", message(timeline.failure?.text ?? "")),
    );
  }

  private stepOf(row: number, attributes: Readonly<Record<string, string | number>>): HTMLElement {
    const { timeline, processes } = this;
    const { loop } = timeline.trace;
    const step = timeline.stepTo(row);
    const state = timeline.stateAt(row);
    const pill = (process: string): HTMLElement => {
      const move = step?.transitions.find((each) => each.process === process);
      const location = (state[process] as string | undefined) ?? "";
      const text = move?.name && move.from === move.to ? move.name : location || "·";
      return html(
        "span.pill",
        {
          style: `--lane:${processes.indexOf(process)}`,
          title: move?.name ? textOfMove(move) : location,
        },
        text,
      );
    };
    const effects = timeline.effectsOf(row);
    const isFirstOfLoop = loop !== null && row === loop + 1;
    const label = step
      ? `step ${row}: ${movesOf(step).join(" with ") || "deadlock"}`
      : "initial state";
    return html(
      `div.row.${timeline.isInLoop(row) ? "in-loop" : ""}.${isFirstOfLoop ? "loop-start" : ""}.${step?.stuttering ? "failure" : ""}`,
      { ...attributes, "aria-label": label },
      html("span.index", {}, `${row}`),
      isFirstOfLoop && html("span.loop-label", {}, "↻ loop"),
      step && this.arrowOf(step, timeline.partnerOf(row)),
      (step?.transitions.map(({ process }) => process) ?? processes).map(pill),
      step?.stuttering && html("span.note.stutter", {}, "✕ deadlock: this state repeats for ever"),
      !step?.stuttering &&
        html(
          "span.effects",
          { title: effects.join(", ") },
          wrapped(effects, WIDEST_CHANGES).join("\n"),
        ),
    );
  }

  private arrowOf(step: TraceStep, partner?: number): HTMLElement | undefined {
    const { channel, transitions } = step;
    if (channel === undefined) return undefined;
    if (step.lost)
      return html(
        "span.pill.lost",
        { style: `--lane:${this.lanes.lastIndexOf(channel)}`, title: movesOf(step).join() },
        "✕ lost",
      );
    const [from, to] = (["send", "receive"] as const).map((side) => {
      const process = transitions.find(({ sync }) => sync === side)?.process;
      return process === undefined
        ? this.lanes.lastIndexOf(channel)
        : this.processes.indexOf(process);
    });
    const label = [transitions.length > 1 && channel, payloadOf(step)].filter(Boolean).join(" ");
    const style = `--lane:${Math.min(from, to)};--span:${Math.abs(to - from)}`;
    return html(
      `span.arrow.${to > from ? "right" : "left"}`,
      { style },
      label,
      partner !== undefined &&
        html("small", {}, ` (${transitions[0].sync === "send" ? "to" : "from"} step ${partner})`),
    );
  }
}
