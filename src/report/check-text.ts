import type { CheckResult, Trace, Verdict } from "../index.js";
import { searchLines } from "./search-text.js";
import { counted, printable, type Colour, type Paint } from "./style.js";
import { traceLines } from "./trace-text.js";

const COLOURS: Record<Verdict, Colour> = {
  holds: "green",
  violated: "red",
  fault: "red",
  unknown: "yellow",
};

const KINDS: Record<CheckResult["kind"], string> = {
  ltl: "",
  process: "property process ",
  invariant: "invariant ",
  deadlock: "",
  safety: "",
};

export function resultText(result: CheckResult, paint: Paint): string {
  const { kind, property, verdict, reason, trace } = result;
  const lines = [
    `${paint(COLOURS[verdict], `${verdict}:`)} ${paint("bold", KINDS[kind] + printable(property))}`,
  ];
  if (reason) lines.push(`  ${reasonText(reason)}`);
  lines.push(...searchLines(result).map((line) => paint("faint", `  ${line}`)));
  const evidence = trace
    ? ["", `  ${headingOf(result, trace)}:`, ...traceLines(trace, paint), ""]
    : [];
  return `${[...lines, ...evidence].join("\n")}\n`;
}

export function reasonText({ message, line }: NonNullable<CheckResult["reason"]>): string {
  return line === undefined ? message : `${message} (line ${line})`;
}

function headingOf({ kind, verdict }: CheckResult, { steps, loop }: Trace): string {
  const length = counted(loop ?? steps.length, "step");
  if (verdict === "fault") return `The way to the fault, ${length}`;
  if (loop === null)
    return `Counterexample, ${length}${kind === "ltl" ? ", after which nothing can save the formula" : ""}`;
  if (steps[loop].stuttering) return `Counterexample, ${length} to a deadlock`;
  return `Counterexample, ${length} and a loop of ${steps.length - loop}`;
}
