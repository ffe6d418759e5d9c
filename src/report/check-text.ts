import type { CheckResult, ReplayReport, Trace, Verdict } from "../index.js";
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
  hoa: "no run of the automaton ",
  process: "property process ",
  invariant: "invariant ",
  deadlock: "",
  safety: "",
};

/** With `folds`, the middle of a long trace is left out. */
export function resultText(result: CheckResult, paint: Paint, folds: boolean = false): string {
  const { kind, property, verdict, reason, trace } = result;
  const lines = [
    `${paint(COLOURS[verdict], `${verdict}:`)} ${paint("bold", KINDS[kind] + printable(property))}`,
  ];
  if (reason) lines.push(`  ${reasonText(reason)}`);
  const { fairness, fairWhen = [] } = result.context ?? {};
  const assumed = [
    ...(fairness ? [`${fairness} fairness`] : []),
    ...fairWhen.map((each) => `${printable(each)} infinitely often`),
  ];
  if (assumed.length > 0) lines.push(`  assuming ${assumed.join(" and ")}`);
  if (result.noFairRun)
    lines.push(paint("yellow", "  but no run is fair, so every property would hold"));
  lines.push(...searchLines(result).map((line) => paint("faint", `  ${line}`)));
  const evidence = trace
    ? [
        "",
        `  ${headingOf(result, trace)}:`,
        ...traceLines(trace, paint, folds),
        ...adviceOn(result),
        "",
      ]
    : [];
  return `${[...lines, ...evidence].join("\n")}\n`;
}

export function replayText(
  { kind, property, verdict, mismatch }: ReplayReport["replays"][number],
  paint: Paint,
): string {
  const subject = `the ${verdict === "fault" ? "fault met in checking" : "counterexample to"} ${paint("bold", KINDS[kind] + printable(property))}`;
  if (!mismatch) return `${paint("green", "confirmed:")} ${subject}\n`;
  return `${paint("red", "not confirmed:")} ${subject}\n  ${mismatch.step ? `step ${mismatch.step}: ` : ""}${printable(mismatch.message)}\n`;
}

function adviceOn({ starved = [], shortest }: CheckResult): string[] {
  const advice = (["weak", "strong"] as const).flatMap((fairness) => {
    const names = starved
      .filter(({ ruledOutBy }) => ruledOutBy === fairness)
      .map(({ process }) => process);
    const could = fairness === "weak" ? "all the time" : "again and again";
    return names.length > 0
      ? [
          `  The loop starves ${names.join(", ")}, which could move ${could}: --fairness ${fairness} rules this run out.`,
        ]
      : [];
  });
  if (shortest === false) advice.push("  A limit ended the search for a shorter trace.");
  return advice.length > 0 ? ["", ...advice] : [];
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
