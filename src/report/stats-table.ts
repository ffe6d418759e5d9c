// The statistics of several models, one row each.

import type { StatsReport } from "../index.js";
import { csvText } from "./csv.js";
import { instanceName } from "./search-text.js";
import { SHAPE_NAMES, statsText } from "./stats-text.js";
import { grouped, printable, type Paint } from "./style.js";
import { reasonText } from "./summary.js";
import { tableLines } from "./table.js";

const COUNTS = ["states", "transitions", "deadlocks", "faults", "levels"] as const;

type Count = (typeof COUNTS)[number] | "machineStates";

function countsIn(rows: readonly StatsReport[]): readonly Count[] {
  return rows.some(({ machineStates }) => machineStates) ? [...COUNTS, "machineStates"] : COUNTS;
}

function countOf(row: StatsReport, name: Count): number | string {
  const count = row[name] ?? null;
  if (count === null || Number.isNaN(count)) return "";
  if (Number.isSafeInteger(count) || name === "levels" || name === "machineStates") return count;
  return name === "states" ? row.exactStates : (row.exact?.[name] ?? count);
}

export function statsTable(rows: readonly StatsReport[], paint: Paint): string {
  if (rows.some(({ graph, details }) => graph ?? details))
    return rows
      .map((row) => `${paint("bold", printable(instanceName(row)))}\n${statsText(row, paint)}`)
      .join("\n");
  const counts = countsIn(rows);
  const [head, ...body] = tableLines([
    ["model", ...counts, "seconds"],
    ...rows.map((row) => [
      printable(instanceName(row)),
      ...counts.map((name) => grouped(countOf(row, name))),
      row.seconds.toFixed(2),
    ]),
  ]);
  const lines = rows.map(
    ({ reason }, i) =>
      body[i] + (reason ? paint("yellow", `  incomplete: ${reasonText(reason)}`) : ""),
  );
  return `${[paint("bold", head), ...lines].join("\n")}\n`;
}

export function statsCsv(rows: readonly StatsReport[]): string {
  const names = Object.keys(rows[0].parameters ?? {});
  const shape = rows.some(({ graph }) => graph)
    ? (Object.keys(SHAPE_NAMES) as (keyof typeof SHAPE_NAMES)[])
    : [];
  return csvText([
    [
      "model",
      ...names,
      "complete",
      ...countsIn(rows),
      "bytesPerState",
      ...shape,
      ...(rows[0].details ? ["neverFired", "neverReached"] : []),
      "seconds",
    ],
    ...rows.map((row) => [
      row.model,
      ...names.map((name) => row.parameters?.[name] ?? ""),
      `${row.complete}`,
      ...countsIn(rows).map((name) => countOf(row, name)),
      row.bytesPerState,
      ...shape.map((name) => row.graph?.[name] ?? ""),
      ...(row.details
        ? [
            row.details.transitions.filter(({ fired }) => fired === 0).length,
            row.details.unreachedLocations.length,
          ]
        : []),
      row.seconds,
    ]),
  ]);
}
