// npm run bench:smv -- FOLDER [--runs N] [--limit SECONDS]
// Races dve-check, with default options, against three settings of the NuSMV on PATH. See docs/internals/benchmarks.md.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import {
  alternate,
  DVE_CHECK,
  geometricMean,
  isOnPath,
  measure,
  printHead,
  printRow,
  type Measurement,
} from "./measure.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" }, limit: { type: "string", default: "60" } },
});
const [folder = "models"] = positionals;
const limit = Number(options.limit);
const settings = isOnPath("NuSMV") ? [[], ["-dynamic"], ["-dcx", "-df"]] : [];
const TIMED_OUT = 124;

/** Sorted, since NuSMV reports in an order of its own. */
function ourAnswers({ stdout }: Measurement): string {
  const { results } = JSON.parse(stdout) as {
    results: { verdict: string; value?: number | string }[];
  };
  return results
    .map(({ verdict, value }) => `${value ?? { holds: true, violated: false }[verdict] ?? verdict}`)
    .sort()
    .join();
}

function theirAnswers({ stdout }: Measurement): string {
  return [...stdout.matchAll(/^-- .*is (true|false|\d+|infinity|undefined)\s*$/gm)]
    .map(([, answer]) => answer)
    .sort()
    .join();
}

/** Prints one row. A setting that meets the limit counts with that time, which understates our lead. */
function race(file: string): { overBest: number; overDefault: number } {
  const ours = [...DVE_CHECK, file, "--json"];
  const commands = settings.map((flags) => ["timeout", options.limit, "NuSMV", ...flags, file]);
  const first = commands.map((command) => measure(command));
  // A setting that is far behind the best is not run again.
  const least = Math.min(...first.map(({ seconds }) => seconds));
  const repeated = commands.filter(
    (_, i) => first[i].exit !== TIMED_OUT && first[i].seconds < Math.max(2, 2 * least),
  );
  const [own, ...medians] = alternate([ours, ...repeated], Number(options.runs));
  const theirs = commands.map((command, i) => medians[repeated.indexOf(command)] ?? first[i]);

  const cells = theirs.map((run) => {
    if (run.exit === TIMED_OUT) return `over ${limit} s`;
    if (theirAnswers(run) === ourAnswers(own)) return `${run.seconds.toFixed(2)} s`;
    process.exitCode = 1;
    return "DISAGREES";
  });
  const leads = theirs.map(({ seconds }) => Math.min(seconds, limit) / own.seconds);
  const [overBest, overDefault] = [Math.min(...leads), leads[0]];
  const memory = own.bytes ? `, ${Math.round(own.bytes / 2 ** 20)} MB` : "";
  const ratios = theirs.length > 0 ? [overBest.toFixed(1), overDefault.toFixed(1)] : [];
  printRow([basename(file, ".smv"), `${own.seconds.toFixed(2)} s${memory}`, ...cells, ...ratios]);
  return { overBest, overDefault };
}

if (settings.length === 0) console.log("NuSMV is not on PATH, so dve-check runs alone.");
const names = settings.map((flags) => (flags.length > 0 ? `\`${flags.join(" ")}\`` : "NuSMV"));
printHead("smv", [
  "model",
  "dve-check",
  ...names,
  ...(settings.length > 0 ? ["lead over the best", "over the default"] : []),
]);
const rows = readdirSync(folder)
  .filter((name) => name.endsWith(".smv"))
  .map((name) => race(join(folder, name)));
if (settings.length > 0)
  printRow([
    "geometric mean",
    "",
    ...names.fill(""),
    geometricMean(rows.map(({ overBest }) => overBest)).toFixed(1),
    geometricMean(rows.map(({ overDefault }) => overDefault)).toFixed(1),
  ]);
