// npm run bench:default -- BEEM [--runs N] [--baseline COMMAND] [--timeout SECONDS]
// Long checks with default options, beside `--no-por`, another build, and the LTSmin on PATH.
// See docs/internals/benchmarks.md.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { alternate, DVE_CHECK, geometricMean, measure, printHead, printRow } from "./measure.js";
import { PEERS } from "./peers.js";
import { instance, LONG_CHECKS, type Instance } from "./sets.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    baseline: { type: "string" },
    timeout: { type: "string", default: "30" },
  },
});
const models = join(positionals[0], "models");
const baseline = options.baseline?.trim().split(/\s+/);
const ltsmin = PEERS.find(({ name, isInstalled }) => name === "LTSmin" && isInstalled);

const TABLE_BITS = 27;
const UNKNOWN = 3;

/** With the better of its stores. */
function secondsOfLtsmin(check: Instance, holds: boolean): string {
  const folder = mkdtempSync(join(tmpdir(), "dve-check-bench-"));
  const entry = ltsmin?.enter(check, folder, TABLE_BITS, 1);
  for (const command of entry?.compile ?? []) measure(command, folder);
  const times = (entry?.runs ?? [])
    .map((command) => measure(["timeout", options.timeout, ...command], folder))
    .flatMap((run) => (entry?.answer(run)?.holds === holds ? run.seconds : []));
  rmSync(folder, { recursive: true });
  return times.length > 0 ? Math.min(...times).toFixed(1) : `over ${options.timeout}`;
}

printHead("Long default checks", [
  ...["model", "seconds", "MB", "speed-up", "time over `--no-por`"],
  ...(baseline ? ["gain", "memory"] : []),
  ...(ltsmin ? ["LTSmin"] : []),
]);
const rows = LONG_CHECKS.split(" ").map((name) => {
  const check = instance(name, models, models);
  const on = (threads: number, program: string[] = DVE_CHECK): string[] => [
    ...program,
    ...[check.file, "--engine", "explicit", "--threads", `${threads}`],
  ];
  const [one, two, full, old] = alternate(
    [
      on(1),
      on(2),
      [...on(1), "--no-por", "--timeout", options.timeout],
      ...(baseline ? [on(1, baseline)] : []),
    ],
    Number(options.runs),
  );
  if ([two, full, old ?? one].some(({ exit }) => exit !== one.exit && exit !== UNKNOWN))
    throw new Error(`the verdicts on ${name} differ`);
  const ratios = [
    ...[one.seconds / two.seconds, one.seconds / full.seconds],
    ...(old ? [old.seconds / one.seconds, (one.bytes ?? NaN) / (old.bytes ?? NaN)] : []),
  ];
  const cells = ratios.map((ratio) => ratio.toFixed(2));
  if (full.exit === UNKNOWN) cells[1] = `under ${cells[1]}`;
  printRow([
    ...[name, one.seconds.toFixed(2), Math.round((one.bytes ?? NaN) / 2 ** 20), ...cells],
    ...(ltsmin ? [secondsOfLtsmin(check, one.exit === 0)] : []),
  ]);
  return ratios;
});
const means = rows[0].map((_, i) => geometricMean(rows.map((row) => row[i])).toFixed(2));
printRow(["geometric mean", "", "", ...means, ...(ltsmin ? [""] : [])]);
