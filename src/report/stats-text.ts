import type { StatsReport } from "../index.js";
import { append, maxOf } from "../util/arrays.js";
import { parameterLines, remarksOn } from "./search-text.js";
import { textOfMove, wrapped } from "./state-text.js";
import { grouped, printable, type Paint } from "./style.js";
import { reasonText } from "./summary.js";
import { tableLines } from "./table.js";

const BARS = "▁▂▃▄▅▆▇█";
const WIDEST_SKETCH = 60;
const MOST_HEADS_SHOWN = 50;
const LINE_WIDTH = 100;

/** Says which states count as one. */
export function mergingNotes({ deadVariablesReset, symmetry }: StatsReport): string[] {
  return [
    ...(deadVariablesReset ? ["states that differ only in dead variables count as one"] : []),
    ...(symmetry ? ["states that differ only by a permutation of a scalarset count as one"] : []),
  ];
}

export const SHAPE_NAMES = {
  maxInDegree: "greatest in-degree",
  maxOutDegree: "greatest out-degree",
  sccs: "strongly connected components",
  cyclicSccs: "components with a cycle",
  terminalSccs: "terminal components",
  largestScc: "largest component",
} as const;

export function statsText(report: StatsReport, paint: Paint): string {
  const { levelWidths, details, firstFault, reason } = report;
  const lines = tableLines(figuresOf(report));
  if (levelWidths?.length && levelWidths.every(Number.isFinite))
    lines.push(`states by level: ${sketchOf(levelWidths)}`);
  if (report.heads) append(lines, headLines(report.heads, report.finite));
  if (firstFault) lines.push(`${paint("red", "first fault:")} ${reasonText(firstFault)}`);
  append(lines, mergingNotes(report));
  append(lines, [...parameterLines(report.parameters).map(printable), ...remarksOn(report)]);
  if (reason) lines.push(`${paint("yellow", "incomplete:")} ${reasonText(reason)}`);
  return `${[...lines, ...(details ? detailLines(details, report.complete, paint) : [])].join("\n")}\n`;
}

export function figuresOf(report: StatsReport): [name: string, value: string][] {
  const { exactStates, transitions, deadlocks, faults, levels, graph, bytesPerState, seconds } =
    report;
  const shape = Object.entries(SHAPE_NAMES).map(
    ([field, name]) => [name, graph?.[field as keyof typeof SHAPE_NAMES]] as const,
  );
  const counts = [
    ...Object.entries({ transitions, deadlocks, faults, levels, ...report.exact }),
    ...shape,
    ["states of the minimal machine", report.machineStates] as const,
    ["bytes per state", bytesPerState] as const,
  ];
  return [
    [report.store === "heads" ? "heads" : "states", grouped(exactStates)],
    ...counts.flatMap(([name, value]): [string, string][] =>
      typeof value === "string" || Number.isFinite(value)
        ? [[name, grouped(value as number | string)]]
        : [],
    ),
    ["seconds", seconds.toFixed(2)],
  ];
}

export function finitenessText(isFinite?: boolean): string {
  return `the reachable configurations are ${isFinite ? "finitely" : "infinitely"} many`;
}

function headLines(heads: readonly string[], isFinite?: boolean): string[] {
  const more =
    heads.length > MOST_HEADS_SHOWN
      ? [`${grouped(heads.length - MOST_HEADS_SHOWN)} more, which --json lists`]
      : [];
  return [
    ...wrapped(
      [...heads.slice(0, MOST_HEADS_SHOWN), ...more],
      LINE_WIDTH,
      "reachable heads:",
      "  ",
    ),
    finitenessText(isFinite),
  ];
}

function sketchOf(widths: readonly number[]): string {
  const columns = new Array<number>(Math.min(widths.length, WIDEST_SKETCH)).fill(0);
  widths.forEach((width, level) => {
    const column = Math.floor((level * columns.length) / widths.length);
    columns[column] = Math.max(columns[column], width);
  });
  const widest = maxOf(columns);
  return `${columns.map((width) => BARS[Math.ceil((BARS.length * width) / widest) - 1]).join("")} (at most ${grouped(widest)})`;
}

/** Of what a search has not met. */
export function neverOrNotYet(isComplete: boolean): string {
  return isComplete ? "never" : "not yet";
}

function detailLines(
  { variables, transitions, unreachedLocations }: NonNullable<StatsReport["details"]>,
  isComplete: boolean,
  paint: Paint,
): string[] {
  const table = (head: string[], rows: string[][], leftAligned: number): string[] =>
    rows.length > 0
      ? [
          "",
          ...tableLines([head, ...rows], leftAligned).map((line, i) =>
            i === 0 ? paint("bold", line) : line,
          ),
        ]
      : [];
  const list = (title: string, items: string[]): string[] =>
    items.length > 0
      ? [
          "",
          paint("yellow", `${neverOrNotYet(isComplete)} ${title}:`),
          ...items.map((item) => `  ${item}`),
        ]
      : [];
  return [
    ...table(
      ["variable", "type", "values", "bits"],
      variables.map(({ name, type, elements, min, max, bits, values }) => [
        name,
        elements > 1 ? `${type}[${elements}]` : type,
        values ?? (min === max ? `${min}` : `${min}..${max}`),
        `${bits * elements}`,
      ]),
      3,
    ),
    ...table(
      ["transition", "line", "fired"],
      transitions
        .filter(({ fired }) => fired > 0)
        .map((each) => [textOfMove(each), `${each.line}`, grouped(each.fired)]),
      1,
    ),
    ...list(
      "fired",
      transitions
        .filter(({ fired }) => fired === 0)
        .map((each) => `${textOfMove(each)} (line ${each.line})`),
    ),
    ...list(
      "reached",
      unreachedLocations.map(
        ({ process, location, line }) => `${process}.${location} (line ${line})`,
      ),
    ),
  ];
}
