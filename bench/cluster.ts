// npm run bench:cluster -- MODEL [--runs N] [--mpirun "mpirun -n 2"]
// One thread against the ranks of an MPI job on this machine. See docs/internals/benchmarks.md.

import { parseArgs } from "node:util";
import { alternate, DVE_CHECK, printHead, printRow } from "./measure.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    mpirun: { type: "string", default: "mpirun -n 2" },
  },
});
const stats = [...DVE_CHECK, "stats", positionals[0] ?? "models/filter-lock.dve", "--json"];
const [alone, together] = alternate(
  [
    [...stats, "--threads", "1"],
    [...options.mpirun.split(" "), ...stats, "--mpi"],
  ],
  Number(options.runs),
);
const [states, ranksStates] = [alone, together].map(
  ({ stdout }) => (JSON.parse(stdout) as { states: number }).states,
);
if (states !== ranksStates)
  throw new Error(`one thread found ${states} states, and the ranks ${ranksStates}`);

// The peak of a job is that of its largest process.
printHead(`${states.toLocaleString("en")} states`, [
  "",
  "time",
  "speed-up",
  "largest process",
  "share of one thread's",
]);
for (const [name, { seconds, bytes = NaN }] of Object.entries({
  "one thread": alone,
  MPI: together,
})) {
  printRow([
    name,
    `${seconds.toFixed(1)} s`,
    (alone.seconds / seconds).toFixed(2),
    `${Math.round(bytes / 2 ** 20)} MB`,
    (bytes / (alone.bytes ?? NaN)).toFixed(2),
  ]);
}
