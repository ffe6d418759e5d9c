// The cards that follow the selected step.

import type { Diagram, PageData, ResultTab } from "../report/page/data.js";
import { movesOf, shapeIn, valueText } from "../report/state-text.js";
import { button, card, html, message, table } from "./dom.js";
import { SourceText } from "./source-text.js";
import type { Timeline } from "./timeline.js";
import type { Host } from "./view.js";

export interface Follower {
  readonly element: HTMLElement;
  readonly show: (row: number) => void;
}

const LINES_AROUND = 2;
const MOST_LINES_OF_A_FAILURE = 12;

export function followersOf(
  timeline: Timeline,
  { automaton, instance }: ResultTab,
  data: PageData,
  _: Host,
  go: (row: number) => void,
): Follower[] {
  const [source, diagrams] = [new SourceText(data.sources[0]), data.diagrams[instance]];
  const processes = new Set(diagrams.map(({ process }) => process));
  const legend = diagrams.some(({ hasCommitted }) => hasCommitted)
    ? [
        {
          element: html(
            "p.faint.wide.legend",
            {},
            "A dashed location is committed: while a process is at one, only such processes move.",
          ),
          show: () => undefined,
        },
      ]
    : [];
  return [
    redrawn("Step", "wide.step", (row) => [
      ...(timeline.isFailure(row)
        ? failureIn(timeline, source)
        : sourceOfStep(timeline, source, row)),
      ...partnerIn(timeline, row, go),
      ...atomsIn(timeline, row),
    ]),
    redrawn("Variables", "state", (row) => [variablesIn(timeline, processes, row)]),
    ...(automaton ? [automatonFollower(automaton, timeline)] : []),
    ...diagrams
      .filter(({ process }) => timeline.trace.names.includes(process))
      .map((diagram) => processFollower(diagram, timeline)),
    ...legend,
  ];
}

/** The lines of the model that a row is about. */
export function linesOf(timeline: Timeline, row: number): readonly number[] {
  if (timeline.isFailure(row) && timeline.failure?.lines.length) return timeline.failure.lines;
  const { transitions = [], rule: own, call = 0 } = timeline.stepAt(row) ?? {};
  const rule = own ?? timeline.trace.calls?.[call - 1]?.rule;
  // The branches of a controller wait at lines.
  const waiting = Object.values(timeline.stateAt(row)).flatMap(
    (value) => /^line ([\d>]+)/.exec(valueText(value))?.[1].split(">") ?? [],
  );
  return [
    ...transitions.map(({ line }) => line),
    ...(rule ? [rule.line] : []),
    ...waiting.map(Number),
  ];
}

export function automatonCard({ svg, labels }: NonNullable<ResultTab["automaton"]>): HTMLElement {
  const legend = labels.map((label, i) => html("p", {}, html("code", {}, `[${i + 1}] ${label}`)));
  return card("Automaton of the bad runs", "automaton", drawing(svg), ...legend);
}

export function redrawn(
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

/** Some lines in a row, and so many on either side. */
function excerpt(
  source: SourceText,
  lines: readonly number[],
  reach: number,
  mark: string,
): HTMLElement {
  const numbers = source.numbers.slice(
    Math.max(0, lines[0] - 1 - reach),
    lines[lines.length - 1] + reach,
  );
  return html(
    "div.source",
    {},
    numbers.map((each) => source.line(each, lines.includes(each) ? mark : "")),
  );
}

function failureIn({ failure }: Timeline, source: SourceText): HTMLElement[] {
  // An assertion of a location is no transition, and ends with its line.
  const blockAt = (line: number): number[] =>
    failure?.isAtTransitions ? source.linesOfBlock(line) : [line];
  const lines = [...new Set(failure?.lines)].slice(0, MOST_LINES_OF_A_FAILURE);
  return [
    html("p.move.failure", {}, message(failure?.text ?? "")),
    ...lines.map((line) =>
      excerpt(source, blockAt(line), lines.length > 1 ? 0 : LINES_AROUND, "failing"),
    ),
  ];
}

/** Of a step on a buffered channel. */
function partnerIn(timeline: Timeline, row: number, go: (row: number) => void): HTMLElement[] {
  const { channel = "", transitions = [] } = timeline.stepTo(row) ?? {};
  if (!timeline.trace.queues.includes(channel)) return [];
  const partner = timeline.partnerOf(row);
  if (partner === undefined)
    return [html("p.partner", {}, "The message is still in the channel at the last step.")];
  const words =
    transitions.at(0)?.sync === "send"
      ? "The message leaves the channel in "
      : "The message was sent in ";
  return [
    html(
      "p.partner",
      {},
      words,
      button(`step ${partner}`, () => go(partner)),
    ),
  ];
}

function sourceOfStep(timeline: Timeline, source: SourceText, row: number): HTMLElement[] {
  const step = timeline.stepTo(row);
  if (!step)
    return [html("p.move", {}, "The initial state. Step with the arrow keys, or click a row.")];
  if (step.stuttering)
    return [
      html("p.move.failure", {}, "Deadlock: no step is possible, so this state repeats for ever."),
    ];
  if (step.lost) return [html("p.move", {}, movesOf(step))];
  const reach = step.transitions.length > 1 ? 0 : LINES_AROUND;
  return step.transitions.flatMap(({ line }, i) => [
    html("p.move", {}, movesOf(step, false)[i]),
    excerpt(source, source.linesOfBlock(line), reach, "current"),
  ]);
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
    const [now, old] = [value, before[name]].map((each) =>
      valueText(each, shapeIn(timeline.trace.types, name)),
    );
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
