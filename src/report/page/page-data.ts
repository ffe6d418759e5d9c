import {
  MISREADINGS,
  type Diagnostic,
  type Outline,
  type ReductionRow,
  type StatsReport,
  type Trace,
} from "../../index.js";
import type { Draw } from "../graphs/drawing.js";
import { meanRatio, notesOn, techniquesIn } from "../reduction-text.js";
import { instanceName, parameterLines, remarksOn } from "../search-text.js";
import { figuresOf, finitenessText, mergingNotes } from "../stats-text.js";
import { grouped } from "../style.js";
import { reasonText, type Shown } from "../summary.js";
import { maxOf } from "../../util/arrays.js";
import type {
  ComparisonTab,
  Diagram,
  PageData,
  PageSource,
  PageTrace,
  ResultTab,
  StatsTab,
} from "./data.js";
import { automatonDiagramOf, diagramOf } from "./diagrams.js";

const MOST_DIAGRAMS = 64;

/** The kinds of warning without which a verdict could mislead. */
// prettier-ignore
const DOUBTS: readonly Diagnostic["code"][] = [
  ...MISREADINGS, "no-temporal-operator", "trivial-formula", "empty-automaton", "unchecked-assertions",
  "dead-end", "dead-ends-unknown", "no-initial-state",
];

export interface Run {
  readonly model: Outline;
  readonly results: readonly Shown[];
  readonly warnings?: readonly Diagnostic[];
}

/** The models are instances of one file. */
export async function resultsPage(runs: readonly Run[], draw: Draw): Promise<PageData> {
  const tabs: ResultTab[] = [];
  const diagrams: Diagram[][] = [];
  for (const [instance, { model, results }] of runs.entries()) {
    for (const { summary, trace, automaton, line, context } of results) {
      const parameters = instanceName({ model: "", parameters: context?.parameters }).trim();
      tabs.push({
        kind: "result",
        summary,
        instance,
        parameters: runs.length > 1 ? parameters : undefined,
        line,
        trace: trace ? pageTraceOf(trace, model.queues) : undefined,
        automaton: automaton && {
          ...(await automatonDiagramOf(automaton, draw)),
          active: automaton.active,
        },
      });
    }
    const drawn = results.some(({ trace }) => trace) ? model.processes : [];
    diagrams.push(
      await Promise.all(
        drawn.map(async (each, i) =>
          i < MOST_DIAGRAMS && each.initial !== "" ? diagramOf(each, draw) : { process: each.name },
        ),
      ),
    );
  }
  const [{ model }] = runs;
  const doubts = runs
    .flatMap(({ warnings = [] }) => warnings)
    .filter(({ code }) => DOUBTS.includes(code));
  const warnings = doubts.map(({ message, file, line }) =>
    reasonText({ message, line: file === model.file ? line : undefined }),
  );
  return {
    title: model.file,
    tabs,
    warnings: [...new Set(warnings)],
    sources: sourcesOf([model]).sources,
    diagrams,
  };
}

/** `models[i]` is that of `rows[i]`. */
export function statsPage(models: readonly Outline[], rows: readonly StatsReport[]): PageData {
  const { files, sources } = sourcesOf(models);
  const tabs = rows.map((row) => statsTab(row, instanceName(row), files.indexOf(row.model)));
  const most = maxOf(rows.map(({ states }) => states));
  const overview: ComparisonTab = {
    kind: "comparison",
    name: "Overview",
    caption: "States of each model, on a logarithmic scale",
    columns: ["states", "transitions", "deadlocks", "seconds"],
    rows: rows.map((row) => ({
      name: instanceName(row),
      cells: [...[row.states, row.transitions, row.deadlocks].map(grouped), row.seconds.toFixed(2)],
      share: Math.log(row.states + 1) / Math.log(most + 1),
      notes: notesOnStats(row),
    })),
  };
  return {
    title: files.join(", "),
    tabs: rows.length > 1 ? [overview, ...tabs] : tabs,
    sources,
    diagrams: [],
  };
}

/** `profiles[i]` has the statistics of the full graph of `models[i]`. */
export function reductionPage(
  models: readonly Outline[],
  rows: readonly ReductionRow[],
  profiles: readonly StatsReport[],
): PageData {
  const { files, sources } = sourcesOf(models);
  const ratios: ComparisonTab = {
    kind: "comparison",
    name: "Reduction",
    caption: `The share of states that reduction keeps${rows.length > 1 ? `: ${meanRatio(rows).toFixed(3)} on average` : ""}`,
    columns: [
      "full",
      ...techniquesIn(rows).map(({ heading }) => `${heading} alone`),
      "reduced",
      "ratio",
    ],
    rows: rows.map((row) => ({
      name: `${instanceName(row)}: ${row.property}`,
      cells: [
        grouped(row.full.states),
        ...techniquesIn(rows).map(({ field }) => grouped((row[field] ?? row.full).states)),
        grouped(row.reduced.states),
        row.ratio.toFixed(3),
      ],
      share: Math.min(1, row.ratio),
      notes: notesOn(row),
    })),
  };
  const tabs = profiles.map((row) =>
    statsTab(row, `${instanceName(row)} in full`, files.indexOf(row.model)),
  );
  return { title: files.join(", "), tabs: [ratios, ...tabs], sources, diagrams: [] };
}

function sourcesOf(models: readonly Outline[]): {
  files: string[];
  sources: PageSource[];
} {
  const byFile = new Map(models.map(({ file, lines }) => [file, { file, lines }]));
  return { files: [...byFile.keys()], sources: [...byFile.values()] };
}

function statsTab(row: StatsReport, name: string, source: number): StatsTab {
  const { levelWidths = [], details } = row;
  return {
    kind: "stats",
    name,
    source,
    isComplete: row.complete,
    figures: figuresOf(row),
    notes: [...parameterLines(row.parameters), ...notesOnStats(row)],
    levelWidths,
    details,
  };
}

function notesOnStats(row: StatsReport): string[] {
  const { reason, firstFault, reduced } = row;
  return [
    ...(reason ? [`incomplete: ${reasonText(reason)}`] : []),
    ...(firstFault ? [`first fault: ${reasonText(firstFault)}`] : []),
    ...(reduced ? ["these are the figures of the reduced graph"] : []),
    ...(row.heads ? [finitenessText(row.finite)] : []),
    ...mergingNotes(row),
    ...remarksOn(row),
  ];
}

function pageTraceOf({ states, ...rest }: Trace, queues: readonly string[]): PageTrace {
  const names = Object.keys(states[0]);
  const changes = states.map((state, i) =>
    names.flatMap((name, position) =>
      i > 0 && JSON.stringify(state[name]) === JSON.stringify(states[i - 1][name])
        ? []
        : [[position, state[name]] as const],
    ),
  );
  return { ...rest, names, changes, queues };
}
