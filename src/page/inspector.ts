// The cards that follow the selected step.

import type { Diagram, PageData, ResultTab } from "../report/page/data.js";
import { movesOf, valueText } from "../report/state-text.js";
import { card, html, table } from "./dom.js";
import { sourceLine } from "./source-line.js";
import type { Timeline } from "./timeline.js";

export interface Follower {
  readonly element: HTMLElement;
  readonly show: (row: number) => void;
}

const LINES_AROUND = 2;

export function followersOf(
  timeline: Timeline,
  { automaton, instance }: ResultTab,
  data: PageData,
): Follower[] {
  const [[lines], diagrams] = [data.sources, data.diagrams[instance]];
  const processes = new Set(diagrams.map(({ process }) => process));
  return [
    redrawn("Step", "wide.step", (row) => [
      ...sourceOfStep(timeline, lines, row),
      ...atomsIn(timeline, row),
    ]),
    redrawn("Variables", "state", (row) => [variablesIn(timeline, processes, row)]),
    ...(automaton ? [automatonFollower(automaton, timeline)] : []),
    ...diagrams.map((diagram) => processFollower(diagram, timeline)),
  ];
}

export function automatonCard({ svg }: NonNullable<ResultTab["automaton"]>): HTMLElement {
  return card("Automaton of the bad runs", "automaton", drawing(svg));
}

function redrawn(
  title: string,
  classes: string,
  content: (row: number) => HTMLElement[],
): Follower {
  const body = html("div");
  const element = card(title, classes, body);
  const show = (row: number): void => {
    body.replaceChildren(...content(row));
    // Only as far as it takes to bring the first change into sight.
    element.scrollTop = 0;
    const change = body.querySelector("ins")?.getBoundingClientRect();
    if (change)
      element.scrollTop = change.bottom + change.height - element.getBoundingClientRect().bottom;
  };
  return { element, show };
}

function sourceOfStep(timeline: Timeline, lines: readonly string[], row: number): HTMLElement[] {
  const step = timeline.stepTo(row);
  if (!step)
    return [html("p.move", {}, "The initial state. Step with the arrow keys, or click a row.")];
  if (step.stuttering)
    return [html("p.move", {}, "Deadlock: no step is possible, so this state repeats for ever.")];
  const reach = step.transitions.length > 1 ? 0 : LINES_AROUND;
  return step.transitions.flatMap(({ line }, i) => {
    const numbers = Array.from(
      { length: 2 * reach + 1 },
      (_, offset) => line - reach + offset,
    ).filter((each) => each >= 1 && each <= lines.length);
    return [
      html("p.move", {}, movesOf(step, false)[i]),
      html(
        "div.source",
        {},
        numbers.map((each) => sourceLine(lines, each, each === line ? "current" : "")),
      ),
    ];
  });
}

function atomsIn(timeline: Timeline, row: number): HTMLElement[] {
  const { atoms = [] } = timeline.trace;
  const chips = atoms.map(({ text, values }) => {
    const value = values[timeline.indexOf(row)];
    const hasChanged = row > 0 && value !== values[timeline.indexOf(row - 1)];
    return html(
      `li.${value}.${hasChanged ? "changed" : ""}`,
      {},
      html("code", {}, text),
      html("span", {}, `${value ?? "fault"}`),
    );
  });
  return chips.length > 0 ? [html("ul.atoms", { "aria-label": "Atoms" }, chips)] : [];
}

function variablesIn(timeline: Timeline, processes: ReadonlySet<string>, row: number): HTMLElement {
  const before = timeline.stateAt(Math.max(0, row - 1));
  const variables = Object.entries(timeline.stateAt(row)).filter(([name]) => !processes.has(name));
  if (variables.length === 0) return html("p.faint", {}, "The model has no variables.");
  const rows = variables.map(([name, value]) => {
    const [now, old] = [valueText(value), valueText(before[name])];
    return [
      html("code", {}, name),
      now === old
        ? html("code", {}, now)
        : html("code.changed", {}, html("del", {}, old), " ", html("ins", {}, now)),
    ];
  });
  return table(["variable", "value"], rows, 2);
}

function processFollower({ process, svg }: Diagram, timeline: Timeline): Follower {
  if (!svg)
    return redrawn(process, "process", (row) => [
      html("p.move", {}, `at ${valueText(timeline.stateAt(row)[process])}`),
    ]);
  const element = card(process, "process", drawing(svg));
  const show = (row: number): void => {
    const move = timeline.stepTo(row)?.transitions.find((each) => each.process === process);
    element.classList.toggle("moved", move !== undefined);
    highlight(element, [
      `at-${valueText(timeline.stateAt(row)[process])}`,
      `go-${move?.from}-${move?.to}`,
    ]);
  };
  return { element, show };
}

function automatonFollower(
  automaton: NonNullable<ResultTab["automaton"]>,
  timeline: Timeline,
): Follower {
  const element = automatonCard(automaton);
  element.append(html("p.faint", {}, "Marked: where it can be once it has read this state."));
  const { active = [] } = automaton;
  return {
    element,
    show: (row) =>
      highlight(
        element,
        (active[row] ?? active[timeline.indexOf(row)] ?? []).map((state) => `at-${state}`),
      ),
  };
}

/** The markup is Graphviz's, which has escaped every label. */
function drawing(svg: string): HTMLElement {
  const element = html("div.drawing");
  element.innerHTML = svg;
  return element;
}

function highlight(within: HTMLElement, ids: readonly string[]): void {
  for (const part of within.querySelectorAll<SVGElement>("[data-id]"))
    part.classList.toggle("active", ids.includes(part.dataset.id ?? ""));
}
