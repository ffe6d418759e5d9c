// npm run bench:export -- FILE… [--runs N] [--limit SECONDS]
// Exports each model without and with variable reduction. dve-check and the NuSMV on PATH then
// check both files, and must count the states of the model itself. See docs/internals/benchmarks.md.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import {
  alternate,
  DVE_CHECK,
  isOnPath,
  measure,
  printHead,
  printRow,
  type Measurement,
} from "./measure.js";

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "1" }, limit: { type: "string", default: "20" } },
});
const folder = mkdtempSync(join(tmpdir(), "dve-check-"));
const flat = [join(folder, "plain.smv"), join(folder, "reduced.smv")];
const hasNuSmv = isOnPath("NuSMV");
const limited = ["--timeout", options.limit, "--json"];

interface Report {
  readonly complete?: boolean;
  readonly states: number;
  readonly after?: { readonly bits: number };
  readonly results: readonly { readonly verdict: string; readonly value?: unknown }[];
}
const reportOf = ({ stdout }: Measurement): Report => JSON.parse(stdout) as Report;
const answersOf = (run: Measurement): string[] =>
  reportOf(run).results.map(({ verdict, value }) => JSON.stringify(value ?? verdict));

function cell(run: Measurement, isCutShort: boolean, agrees: () => boolean): string {
  if (isCutShort) return `over ${options.limit}`;
  if (agrees()) return run.seconds.toFixed(2);
  process.exitCode = 1;
  return "DISAGREES";
}

function row(file: string): (string | number)[] {
  const exports = flat.map((name, reduces) =>
    measure([
      ...DVE_CHECK,
      "export",
      file,
      "-o",
      name,
      `--${reduces ? "" : "no-"}variable-reduction`,
      ...limited,
    ]),
  );
  if (exports.some(({ exit }) => exit !== 0)) return ["not exported"];
  const { states } = reportOf(measure([...DVE_CHECK, "stats", file, "--json"]));
  const expected = answersOf(measure([...DVE_CHECK, file, "--json"]));
  const ours = alternate(
    flat.map((name) => [...DVE_CHECK, name, ...limited]),
    Number(options.runs),
  );
  const theirs = alternate(
    hasNuSmv
      ? flat.map((name) => ["timeout", options.limit, "NuSMV", "-dynamic", "-dcx", "-r", name])
      : [],
    Number(options.runs),
  );
  // NuSMV prints six digits.
  const countsRight = ({ stdout }: Measurement): boolean =>
    Math.abs(Number(/reachable states: (\S+)/.exec(stdout)?.[1]) / states - 1) < 1e-5;
  const failures = (answers: readonly string[]): number =>
    answers.filter((each) => each === '"violated"').length;
  return [
    exports.map((run) => reportOf(run).after?.bits).join(" → "),
    exports[1].seconds.toFixed(2),
    ours
      .map((run) =>
        cell(
          run,
          run.exit === 3 || answersOf(run).includes('"unknown"'),
          () => answersOf(run).join() === expected.join(),
        ),
      )
      .join(" → "),
    ...(hasNuSmv
      ? [
          theirs
            .map((run) =>
              cell(
                run,
                run.exit === 124,
                () =>
                  countsRight(run) &&
                  run.stdout.split(/is false\s*$/m).length - 1 === failures(expected),
              ),
            )
            .join(" → "),
        ]
      : []),
  ];
}

printHead("export", [
  "model",
  "bits",
  "export, s",
  "dve-check, s",
  ...(hasNuSmv ? ["NuSMV `-dynamic`, s"] : []),
]);
for (const file of files) printRow([basename(file).replace(/\.\w+$/, ""), ...row(file)]);
rmSync(folder, { recursive: true });
