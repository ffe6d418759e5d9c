// npm run bench -- [FOLDER] [--sets a,b] [--peers a,b] [--runs N]
// Races dve-check against the peers on PATH. See docs/benchmarks.md.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import {
  alternate,
  DVE_CHECK,
  geometricMean,
  measure,
  printHead,
  printRow,
  type Measurement,
} from "./measure.js";
import { PEERS, type Answer } from "./peers.js";
import { setsIn, type Instance } from "./sets.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sets: { type: "string", default: "models,twins,rendezvous,ltl" },
    peers: { type: "string", default: "ltsmin,spin,divine" },
    runs: { type: "string", default: "3" },
  },
});
const peers = PEERS.filter(
  ({ name, isInstalled }) => isInstalled && options.peers.split(",").includes(name.toLowerCase()),
);

function ourCommand({ file, isLtl }: Instance): string[] {
  return [...DVE_CHECK, ...(isLtl ? [] : ["stats"]), resolve(file), "--json"];
}

function ourAnswer({ stdout }: Measurement): Answer & { isFaulty: boolean } {
  const report = JSON.parse(stdout) as {
    states: number;
    faults: number;
    results?: { states: number; verdict: string }[];
  };
  const result = report.results?.[0];
  return result
    ? {
        states: result.states,
        holds: result.verdict === "holds",
        isFaulty: result.verdict === "fault",
      }
    : { states: report.states, isFaulty: report.faults > 0 };
}

function agrees(ours: Answer, theirs: Answer | undefined, extraStates: number = 0): boolean {
  // A search that finds a cycle stops wherever it happens to be.
  return (
    theirs?.holds === ours.holds &&
    (ours.holds === false || theirs?.states === ours.states + extraStates)
  );
}

function cell({ seconds, bytes }: Measurement): string {
  return `${seconds.toFixed(2)} s${bytes ? `, ${Math.round(bytes / 2 ** 20)} MB` : ""}`;
}

/** Prints one row, and gives the ratio to the fastest peer. */
function race(instance: Instance, folder: string): number | undefined {
  const ours = ourAnswer(measure(ourCommand(instance)));
  // The peers have no notion of a fault, or none of `system sync`.
  const rivals = ours.isFaulty || instance.isLockstep ? [] : peers;
  const tableBits = Math.max(18, Math.ceil(Math.log2(ours.states * 1.5)));
  const entries = rivals.map((peer) => peer.enter(instance, folder, tableBits));
  const compileSeconds = entries.map((entry) =>
    entry?.compile.reduce((sum, step) => sum + measure(step, folder).seconds, 0),
  );
  const commands = [ourCommand(instance), ...entries.flatMap((entry) => entry?.runs ?? [])];
  const [ourRun, ...theirRuns] = alternate(commands, Number(options.runs), folder);

  const times: number[] = [];
  const cells = peers.map((_, i) => {
    const entry = entries.at(i);
    if (!entry) return "";
    const finished = theirRuns.splice(0, entry.runs.length).filter((run) => entry.answer(run));
    if (finished.length === 0) return "failed";
    if (!finished.every((run) => agrees(ours, entry.answer(run), entry.extraStates))) {
      process.exitCode = 1;
      return `DISAGREES: ${JSON.stringify(finished.map(entry.answer))}`;
    }
    const best = finished.reduce((a, b) => (a.seconds <= b.seconds ? a : b));
    times.push(best.seconds);
    return cell(best) + (compileSeconds[i] ? ` (+${compileSeconds[i].toFixed(1)} s)` : "");
  });
  const ratio = times.length > 0 ? Math.min(...times) / ourRun.seconds : undefined;
  printRow([
    instance.name,
    ours.states.toLocaleString("en"),
    cell(ourRun),
    ...cells,
    ratio?.toFixed(1) ?? "",
  ]);
  return ratio;
}

if (peers.length === 0) console.log("No peer is on PATH, so dve-check runs alone.");
for (const { name, instances } of setsIn(positionals[0] ?? "models")) {
  if (!options.sets.split(",").includes(name)) continue;
  printHead(name, [
    "model",
    "states",
    "dve-check",
    ...peers.map((peer) => peer.name),
    "times faster",
  ]);
  const ratios = instances.flatMap((instance) => {
    const folder = mkdtempSync(join(tmpdir(), "dve-check-bench-"));
    try {
      return race(instance, folder) ?? [];
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
  if (ratios.length > 0)
    printRow(["geometric mean", "", "", ...peers.map(() => ""), geometricMean(ratios).toFixed(1)]);
}
