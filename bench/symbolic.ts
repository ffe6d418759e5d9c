// npm run bench:symbolic -- BEEM_FOLDER [--runs N] [--limit SECONDS] [--only saturation|race]
// Races the symbolic engine against the explicit one and the dve2lts-sym on PATH. See docs/internals/benchmarks.md.

import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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
import { setsIn, type Instance } from "./sets.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "3" },
    limit: { type: "string", default: "20" },
    only: { type: "string" },
  },
});
const runs = Number(options.runs);
const hasLtsmin = isOnPath("dve2lts-sym") && isOnPath("divine");
const LTSMIN =
  "dve2lts-sym --lace-workers=1 --vset=lddmc --sylvan-sizes=21,27,20,25 --saturation=sat -rgs --precise model.dve2C".split(
    " ",
  );
const instancesOf = (set: string): readonly Instance[] =>
  setsIn(positionals[0], true).find(({ name }) => name === set)?.instances ?? [];

interface Count {
  readonly complete: boolean;
  readonly exactStates: string;
  readonly seconds: number;
  readonly wonBy?: string;
}

const countOf = ({ stdout }: Measurement): Count => JSON.parse(stdout) as Count;
const counting = (file: string, ...flags: string[]): string[] => [
  ...DVE_CHECK,
  "stats",
  file,
  "--json",
  ...flags,
];
const explicitly = (file: string): string[] =>
  counting(file, "--threads", "1", "--timeout", options.limit);

/** One that has met the limit counts with that time, which understates the other's lead. */
function cell(seconds: number, { complete }: Count): string {
  return complete ? `${seconds.toFixed(2)} s` : `over ${options.limit} s`;
}

function requireSameCount(name: string, counts: readonly (string | undefined)[]): void {
  if (new Set(counts).size > 1)
    throw new Error(`the counts of ${name} differ: ${counts.join(", ")}`);
}

/** The searches alone, by each tool's own clock. Gives our leads. */
function compareSearches({ name, file }: Instance, folder: string): number[] {
  copyFileSync(file, join(folder, "model.dve"));
  if (hasLtsmin) measure(["divine", "compile", "--ltsmin", "model.dve"], folder);
  const [own, peer] = alternate(
    [counting("model.dve", "--engine", "symbolic"), ...(hasLtsmin ? [LTSMIN] : [])],
    runs,
    folder,
  );
  const [symbolic, explicit] = [own, measure(explicitly(file))].map(countOf);
  const peerSeconds = hasLtsmin ? [Number(/reachability took (\S+)/.exec(peer.stderr)?.[1])] : [];
  requireSameCount(name, [
    symbolic.exactStates,
    ...(explicit.complete ? [explicit.exactStates] : []),
    ...(hasLtsmin ? [/precisely (\d+) states/.exec(peer.stderr)?.[1]] : []),
  ]);
  const leads = [explicit.seconds, ...peerSeconds].map((seconds) => seconds / symbolic.seconds);
  printRow([
    name,
    cell(symbolic.seconds, symbolic),
    cell(explicit.seconds, explicit),
    ...peerSeconds.map((each) => `${each.toFixed(2)} s`),
    ...leads.map((lead) => lead.toFixed(2)),
  ]);
  return leads;
}

/** Whole processes. An engine is stopped once it is far behind the race. */
function compareRace({ name, file }: Instance): void {
  const [raced] = alternate([counting(file, "--engine", "race")], runs);
  const limit = ["--timeout", (1.2 * raced.seconds + 0.2).toFixed(1)];
  const alone = alternate(
    [counting(file, "--threads", "1", ...limit), counting(file, "--engine", "symbolic", ...limit)],
    runs,
  );
  const finished = alone.filter((run) => countOf(run).complete);
  requireSameCount(
    name,
    [raced, ...finished].map((run) => countOf(run).exactStates),
  );
  const best = Math.min(...alone.map(({ seconds }) => seconds));

  printRow([
    name,

    countOf(raced).wonBy ?? "",
    (raced.seconds / best).toFixed(2),
    (raced.seconds - best).toFixed(2),
  ]);
}

if (options.only !== "race") {
  if (!hasLtsmin) console.log("dve2lts-sym or divine is not on PATH, so LTSmin is left out.");
  const peers = hasLtsmin ? ["LTSmin"] : [];
  printHead("saturation", [
    "model",
    "symbolic",
    "explicit",
    ...peers,
    "lead over explicit",
    ...peers.map((peer) => `over ${peer}`),
  ]);
  const folder = mkdtempSync(join(tmpdir(), "dve-check-bench-"));
  try {
    const leads = instancesOf("symbolic").map((instance) => compareSearches(instance, folder));
    printRow([
      "geometric mean",
      "",
      "",
      ...peers.map(() => ""),
      ...leads[0].map((_, i) => geometricMean(leads.map((row) => row[i])).toFixed(2)),
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
if (options.only !== "saturation") {
  printHead("race", ["model", "won by", "over the better", "behind it, s"]);
  const all = [...instancesOf("reachability"), ...instancesOf("symbolic")];
  for (const instance of new Map(all.map((each) => [each.name, each])).values())
    compareRace(instance);
}
