import type { StatsReport } from "../index.js";
import { reasonText } from "./check-text.js";
import { remarksOn } from "./search-text.js";
import { grouped, type Paint } from "./style.js";
import { tableLines } from "./table.js";

export function statsText(report: StatsReport, paint: Paint): string {
  const counts = (["states", "transitions", "deadlocks", "faults", "levels"] as const).flatMap(
    (name) => (report[name] === null ? [] : [[name, grouped(report[name])]]),
  );
  const lines = tableLines([...counts, ["seconds", report.seconds.toFixed(2)]]);
  if (report.firstFault)
    lines.push(`${paint("red", "first fault:")} ${reasonText(report.firstFault)}`);
  lines.push(...remarksOn(report));
  if (report.reason) lines.push(`${paint("yellow", "incomplete:")} ${reasonText(report.reason)}`);
  return `${lines.join("\n")}\n`;
}
