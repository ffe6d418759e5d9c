// npm run bench:violations -- VERDICTS.jsonl --baseline COMMAND
// How soon violations are found, beside another build. See docs/internals/benchmarks.md.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { alternate, DVE_CHECK, printHead, printRow } from "./measure.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { baseline: { type: "string" } },
});
const [file] = positionals;
if (!file || !values.baseline) {
  console.error("usage: npm run bench:violations -- VERDICTS.jsonl --baseline COMMAND");
  process.exit(2);
}
const programs = [DVE_CHECK, values.baseline.trim().split(/\s+/)];

interface Case {
  readonly id: string;
  readonly exit: number;
  readonly args: readonly string[];
}

const timings = readFileSync(file, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Case)
  .filter(({ exit }) => exit === 1)
  .map(({ id, args }) => {
    const commands = programs.map((each) => [...each, ...args, "--no-por", "--threads", "1"]);
    const [ours, theirs] = alternate(commands, 1, join(dirname(file), ".."));
    if (ours.exit !== 1 || theirs.exit !== 1) throw new Error(`${id} was not found violated`);
    return { id, ours: ours.seconds, theirs: theirs.seconds };
  });
const total = {
  id: `all ${timings.length}`,
  ours: timings.reduce((sum, { ours }) => sum + ours, 0),
  theirs: timings.reduce((sum, { theirs }) => sum + theirs, 0),
};

printHead("violations: the total, and the worst ratios", [
  "case",
  "dve-check",
  "baseline",
  "ratio",
]);
timings.sort((a, b) => b.ours / b.theirs - a.ours / a.theirs);
for (const { id, ours, theirs } of [total, ...timings.slice(0, 8)])
  printRow([id, `${ours.toFixed(2)} s`, `${theirs.toFixed(2)} s`, (ours / theirs).toFixed(2)]);
