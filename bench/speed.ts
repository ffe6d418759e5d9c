// npm run bench -- [FOLDER] [--sets a,b] [--peers a,b] [--runs N] [--baseline COMMAND]
// Races dve-check against the peers on PATH. See docs/internals/benchmarks.md.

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
import { setsIn, type BenchmarkSet, type Instance } from "./sets.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sets: { type: "string", default: "models,reachability,mid-sized,ltl,scale" },
    peers: { type: "string", default: "ltsmin,spin,divine" },
    runs: { type: "string", default: "3" },
    baseline: { type: "string" },
  },
});
const peers = PEERS.filter(
  ({ name, isInstalled }) => isInstalled && options.peers.split(",").includes(name.toLowerCase()),
);

/** Another build of dve-check. */
const baseline = options.baseline?.trim().split(/\s+/);

function ourCommand(
  { file, isLtl }: Instance,
  threads: number,
  program: string[] = DVE_CHECK,
): string[] {
  return [
    ...program,
    ...(isLtl ? [] : ["stats"]),
    resolve(file),
    "--no-por",
    "--threads",
    `${threads}`,
    "--json",
  ];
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

/** Two runs that share nothing: what a second core is worth on this machine, at best. */
function twiceAtOnce(command: readonly string[]): string[] {
  return ["sh", "-c", '"$@" & "$@"; wait', "sh", ...command];
}

function cell({ seconds, bytes }: Measurement): string {
  return `${seconds.toFixed(2)} s${bytes ? `, ${Math.round(bytes / 2 ** 20)} MB` : ""}`;
}

/** Prints one row. Gives how many times faster we are than the fastest peer and the baseline, and two threads than one. */
function race(
  instance: Instance,
  folder: string,
): { lead?: number; gain?: number; speedUp: number; ceiling: number } {
  const ours = ourAnswer(measure(ourCommand(instance, 2)));
  // The peers have no notion of a fault.
  const rivals = ours.isFaulty || !instance.isComparable ? [] : peers;
  const tableBits = Math.max(18, Math.ceil(Math.log2(ours.states * 1.5)));
  const entries = rivals.map((peer) => peer.enter(instance, folder, tableBits));
  const compileSeconds = entries.map((entry) =>
    entry?.compile.reduce((sum, step) => sum + measure(step, folder).seconds, 0),
  );
  const commands = [
    ourCommand(instance, 1),
    ourCommand(instance, 2),
    twiceAtOnce(ourCommand(instance, 1)),
    ...entries.flatMap((entry) => entry?.runs ?? []),
    ...(baseline ? [ourCommand(instance, 1, baseline)] : []),
  ];
  const [alone, inPair, sideBySide, ...theirRuns] = alternate(
    commands,
    Number(options.runs),
    folder,
  );
  if (!ours.isFaulty && !agrees(ours, ourAnswer(alone)))
    throw new Error(`one thread and two disagree on ${instance.name}`);

  const before = baseline && theirRuns.pop();
  if (before && !ours.isFaulty && !agrees(ours, ourAnswer(before)))
    throw new Error(`the baseline disagrees on ${instance.name}`);
  const gain = before && before.seconds / alone.seconds;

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
  const lead = times.length > 0 ? Math.min(...times) / alone.seconds : undefined;
  const speedUp = alone.seconds / inPair.seconds;
  const ceiling = (2 * alone.seconds) / sideBySide.seconds;
  const states = ours.states.toLocaleString("en");
  printRow([
    instance.name,
    states,
    cell(alone),
    ...(before && gain ? [cell(before), gain.toFixed(2)] : []),
    ...cells,
    lead?.toFixed(1) ?? "",
    cell(inPair),
    speedUp.toFixed(2),
    ceiling.toFixed(2),
  ]);
  return { lead, gain, speedUp, ceiling };
}

function raceAll({ name, instances }: BenchmarkSet): void {
  const names = peers.map((peer) => peer.name);
  printHead(name, [
    "model",
    "states",
    "dve-check",
    ...(baseline ? ["baseline", "gain"] : []),
    ...names,
    "lead",
    "two threads",
    "speed-up",
    "ceiling",
  ]);
  const results = instances.map((instance) => {
    const folder = mkdtempSync(join(tmpdir(), "dve-check-bench-"));
    try {
      return race(instance, folder);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
  const leads = results.flatMap(({ lead }) => lead ?? []);
  const lead = leads.length > 0 ? geometricMean(leads).toFixed(1) : "";
  printRow([
    "geometric mean",
    "",
    "",
    ...(baseline ? ["", geometricMean(results.flatMap(({ gain }) => gain ?? [])).toFixed(2)] : []),
    ...names.fill(""),
    lead,
    "",
    geometricMean(results.map(({ speedUp }) => speedUp)).toFixed(2),
    geometricMean(results.map(({ ceiling }) => ceiling)).toFixed(2),
  ]);
}

/** With default threads, once each: these take minutes. */
function scale({ name, instances }: BenchmarkSet): void {
  printHead(name, ["model", "store", "states", "time, memory", "ns a state", "bytes a state"]);
  for (const instance of instances) {
    for (const words of [[], ["--store", "compact"]]) {
      const run = measure([...DVE_CHECK, "stats", instance.file, ...words, "--json"]);
      const { states } = ourAnswer(run);
      if (run.exit !== 0 || states !== instance.states)
        throw new Error(`${instance.name} gave ${states} states and exit code ${run.exit}`);
      const perState = [
        ((1e9 * run.seconds) / states).toFixed(0),
        run.bytes ? (run.bytes / states).toFixed(1) : "",
      ];
      printRow([
        instance.name,
        words[1] ?? "default",
        states.toLocaleString("en"),
        cell(run),
        ...perState,
      ]);
    }
  }
}

if (peers.length === 0) console.log("No peer is on PATH, so dve-check runs alone.");
for (const set of setsIn(positionals[0] ?? "models")) {
  if (options.sets.split(",").includes(set.name)) (set.name === "scale" ? scale : raceAll)(set);
}
