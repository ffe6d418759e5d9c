// npm run bench -- [FOLDER] [--sets a,b] [--peers a,b] [--runs N] [--limit SECONDS] [--baseline COMMAND]
// Races dve-check against the peers on PATH. See docs/internals/benchmarks.md.

import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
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
import { PEERS, type Answer, type Entry, type Peer } from "./peers.js";
import { setsIn, type BenchmarkSet, type Instance } from "./sets.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sets: { type: "string", default: "models,reachability,mid-sized,ltl,scale" },
    peers: { type: "string", default: "ltsmin,spin,divine" },
    runs: { type: "string", default: "3" },
    limit: { type: "string", default: "60" },
    baseline: { type: "string" },
  },
});
const peers = PEERS.filter(
  ({ name, isInstalled }) => isInstalled && options.peers.split(",").includes(name.toLowerCase()),
);

/** Another build of dve-check. */
const baseline = options.baseline?.trim().split(/\s+/);

const PLAIN = ["--no-por", "--threads", "1"];

function ourCommand(
  { file, isLtl }: Instance,
  more: readonly string[] = [],
  program: string[] = DVE_CHECK,
): string[] {
  return [...program, ...(isLtl ? [] : ["stats"]), resolve(file), "--json", ...more];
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

/** A check may reduce, or stop at a cycle, so only counts are compared by their states. */
function agrees(ours: Answer, theirs: Answer | undefined, extraStates: number = 0): boolean {
  return (
    theirs?.holds === ours.holds &&
    (ours.holds !== undefined || theirs?.states === ours.states + extraStates)
  );
}

function cell({ seconds, bytes }: Measurement): string {
  return `${seconds.toFixed(2)} s${bytes ? `, ${Math.round(bytes / 2 ** 20)} MB` : ""}`;
}

/** Each setting is stopped once it has taken longer than the best so far, of any peer. */
function fastestOf(
  entries: readonly (readonly [Peer, Entry])[],
  folder: string,
): { peer: Peer; entry: Entry; command: readonly string[] } | undefined {
  let best: ReturnType<typeof fastestOf>;
  let limit = Number(options.limit);
  for (const [peer, entry] of entries) {
    for (const step of entry.compile) measure(step, folder);
    for (const command of entry.runs) {
      const run = measure(["timeout", "--signal=KILL", limit.toFixed(2), ...command], folder);
      if (run.seconds < limit && entry.answer(run))
        [best, limit] = [{ peer, entry, command }, run.seconds];
    }
  }
  return best;
}

/** Prints one row. Gives how many times faster we are than the fastest peer, and than the baseline. */
function race(instance: Instance, folder: string): [lead?: number, gain?: number] {
  const full = ourAnswer(measure(ourCommand(instance, ["--no-por"])));
  const tableBits = Math.max(18, Math.ceil(Math.log2(full.states * 1.5)));
  // The peers have no notion of a fault.
  const entries = (full.isFaulty || !instance.isComparable ? [] : peers).flatMap((peer) => {
    const entry = peer.enter(instance, folder, tableBits, availableParallelism());
    return entry ? [[peer, entry] as const] : [];
  });
  const rival = fastestOf(entries, folder);
  const [ours, plain, ...others] = alternate(
    [
      ...[ourCommand(instance), ourCommand(instance, PLAIN)],
      ...(baseline ? [ourCommand(instance, PLAIN, baseline)] : []),
      ...(rival ? [rival.command] : []),
    ],
    Number(options.runs),
    folder,
  );
  const [before, theirs] = [baseline && others.shift(), others.shift()];
  // A setting that has just answered may crash the next time, as LTSmin's threads sometimes do.
  if (rival && theirs && !rival.entry.answer(theirs)) {
    console.error(`${rival.peer.name} gave no answer on ${instance.name}; the row is run again`);
    return race(instance, folder);
  }
  const isAgreed =
    [ours, plain, before ?? plain].every((run) => full.isFaulty || agrees(full, ourAnswer(run))) &&
    (!theirs || agrees(full, rival?.entry.answer(theirs), rival?.entry.extraStates));
  if (!isAgreed) throw new Error(`the answers on ${instance.name} differ`);

  const [lead, gain] = [
    theirs && theirs.seconds / ours.seconds,
    before && before.seconds / plain.seconds,
  ];
  const setting = rival?.command.join(" ").match(/(?<=--state=)\w+|--threads=\d+/g) ?? [];
  printRow([
    ...[instance.name, full.states.toLocaleString("en"), cell(ours)],
    ...[
      theirs ? cell(theirs) : "",
      [rival?.peer.name, ...setting].join(" "),
      lead?.toFixed(1) ?? "",
    ],
    ...[`${plain.seconds.toFixed(2)} s`, ...(gain ? [gain.toFixed(2)] : [])],
  ]);
  return [lead, gain];
}

function raceAll({ name, instances }: BenchmarkSet): void {
  printHead(name, [
    "model",
    "states",
    "dve-check",
    "best peer",
    "its setting",
    "lead",
    "plain",
    ...(baseline ? ["gain"] : []),
  ]);
  const results = instances.map((instance) => {
    const folder = mkdtempSync(join(tmpdir(), "dve-check-bench-"));
    try {
      return race(instance, folder);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
  const [lead, gain] = [0, 1].map((i) => {
    const ratios = results.flatMap((row) => row[i] ?? []);
    return ratios.length > 0 ? geometricMean(ratios).toFixed(i + 1) : "";
  });
  printRow(["geometric mean", "", "", "", "", lead, "", ...(baseline ? [gain] : [])]);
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
