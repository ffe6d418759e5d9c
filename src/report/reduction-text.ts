import type { ReductionRow } from "../index.js";
import { csvText } from "./csv.js";
import { instanceName } from "./search-text.js";
import { counted, grouped, printable, type Paint } from "./style.js";
import { tableLines } from "./table.js";

type Obstacle = NonNullable<ReductionRow["obstacles"]>[number];

const MOST_OBSTACLES_SHOWN = 8;
const MOST_PROCESSES_SHOWN = 6;

export function meanRatio(rows: readonly ReductionRow[]): number {
  return rows.reduce((sum, { ratio }) => sum + ratio, 0) / rows.length;
}

export function reductionText(rows: readonly ReductionRow[], paint: Paint): string {
  const sizes = ({ states, transitions, seconds }: ReductionRow["full"]): string[] => [
    grouped(states),
    grouped(transitions),
    seconds.toFixed(2),
  ];
  const columns = ["states", "transitions", "seconds"];
  const [groups, head, ...body] = tableLines(
    [
      ["", "", "full", "", "", "reduced", "", "", ""],
      ["model", "property", ...columns, ...columns, "ratio"],
      ...rows.map(({ model, parameters, property, full, reduced, ratio }) => [
        printable(instanceName({ model, parameters })),
        printable(property),
        ...sizes(full),
        ...sizes(reduced),
        ratio.toFixed(3),
      ]),
      ...(rows.length > 1
        ? [["mean", ...new Array<string>(7).fill(""), meanRatio(rows).toFixed(3)]]
        : []),
    ],
    2,
  );
  const notes = rows.flatMap((row) => {
    const lines = notesOn(row).map((line) => `  ${line}`);
    return lines.length > 0
      ? ["", paint("bold", printable(`${instanceName(row)}, ${row.property}:`)), ...lines]
      : [];
  });
  return `${[paint("bold", groups), paint("bold", head), ...body, ...notes].join("\n")}\n`;
}

export function reductionCsv(rows: readonly ReductionRow[]): string {
  const columns = ["states", "transitions", "seconds", "verdict"] as const;
  const names = Object.keys(rows[0].parameters ?? {});
  return csvText([
    [
      "model",
      "property",
      ...["full", "reduced"].flatMap((side) => columns.map((column) => `${side}_${column}`)),
      "ratio",
      ...names,
    ],
    ...rows.map(({ model, parameters = {}, property, full, reduced, ratio }) => [
      model,
      property,
      ...[full, reduced].flatMap((side) => columns.map((column) => side[column])),
      ratio,
      ...names.map((name) => parameters[name]),
    ]),
  ]);
}

export function notesOn({
  full,
  reduced,
  whyNotReduced,
  obstacles,
  verifiedAmpleSets,
}: ReductionRow): string[] {
  const notes: string[] = [];
  if (full.verdict === "unknown" || reduced.verdict === "unknown")
    notes.push("a search was cut short, so the ratio says little");
  else if (full.verdict === "fault") notes.push("the model has a fault");
  else if (full.verdict === "violated" && full.deadlocks === undefined)
    notes.push("violated: each search stopped at its first counterexample");
  if (whyNotReduced) notes.push(`not reduced: ${whyNotReduced}`);
  if (verifiedAmpleSets !== undefined)
    notes.push(`self-check passed: ${counted(verifiedAmpleSets, "ample set")} verified`);
  if (obstacles?.length === 0) notes.push("no dependency between processes blocks reduction");
  else if (obstacles) {
    notes.push("what blocks reduction, with its share of the states that were not reduced:");
    for (const obstacle of obstacles.slice(0, MOST_OBSTACLES_SHOWN)) {
      notes.push(
        `${`${Math.round(100 * obstacle.share)}%`.padStart(6)}  ${obstacleText(obstacle)}`,
      );
    }
  }
  return notes;
}

function obstacleText({ kind, name, processes }: Obstacle): string {
  const hidden = processes.length - MOST_PROCESSES_SHOWN;
  const who =
    processes.slice(0, MOST_PROCESSES_SHOWN).join(", ") + (hidden > 0 ? ` and ${hidden} more` : "");
  switch (kind) {
    case "variable":
    case "channel":
      return `${kind} ${name} is shared by ${who}`;
    case "location":
      return `the location of ${name} is shared by ${who}`;
    case "atom":
      return `the property sees ${who} change \`${name}\``;
    case "commit":
      return `committed locations make ${who} dependent`;
    case "cycle":
      return "a cycle must not put the other processes off for ever";
  }
}
