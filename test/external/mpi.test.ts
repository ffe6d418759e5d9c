// Real ranks on this machine, over shared memory, under Debian's two MPI libraries.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { COMMAND, scratchFiles } from "../support/command.js";
import { resolve } from "node:path";

const SHARED = "../shared";
const file = scratchFiles();
const env = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  UCX_TLS: "self,sm",
};
const LAUNCHERS = {
  "mpirun.openmpi":
    "--oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo".split(" "),
  "mpirun.mpich": ["-hosts", "localhost"],
};
// The guard keeps the counters live.
const endless = file(
  "endless.dve",
  "int a, b, c; process P { state s; init s; trans s -> s { guard a + b + c >= 0; effect a = (a + 1) % 9999; }, s -> s { effect b = (b + 1) % 9999; }, s -> s { effect c = (c + 1) % 9999; }; } system async;",
);

/** Evenly spaced cases of a suite, from `offset` on. A path of a million levels would take as many rounds. */
function sample(suite, count, offset) {
  const cases = readFileSync(`${SHARED}/conformance/${suite}.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(
      ({ states = 0, args }) =>
        states <= 50_000 && !args.some((word) => /^(--fair|--shortest|\$)|deep/.test(word)),
    );
  return Array.from(
    { length: count },
    (_, i) => cases[(Math.floor((i * cases.length) / count) + offset) % cases.length],
  );
}

describe.each(Object.keys(LAUNCHERS))("%s", (launcher) => {
  const wordsFor = (ranks, words) => [
    ...LAUNCHERS[launcher],
    "-n",
    `${ranks}`,
    process.execPath,
    COMMAND,
    ...words,
    "--mpi",
    "--json",
  ];
  function run(ranks, words) {
    const { error, status, stdout } = spawnSync(launcher, wordsFor(ranks, words), {
      env,
      cwd: SHARED,
      encoding: "utf8",
      timeout: 60_000,
      maxBuffer: 2 ** 28,
    });
    if (error) throw error;
    return { status, document: JSON.parse(stdout) };
  }

  test.each([1, 2, 3])("%i ranks pass a sample of the suites", (ranks) => {
    const offset = ranks + (launcher.endsWith("mpich") ? 3 : 0);
    for (const { id, args, exit, expect: fields } of [
      ...sample("counts", 2, offset),
      ...sample("verdicts", 3, offset),
      ...sample("pitfalls", 3, offset),
    ]) {
      const { status, document } = run(ranks, args);
      expect([id, status, (document.results?.[0] ?? document).ranks.length]).toEqual([
        id,
        exit,
        ranks,
      ]);
      for (const [path, value] of Object.entries(fields)) {
        const found = path.split(".").reduce((part, key) => part?.[key], document);
        expect([id, path, found]).toEqual([
          id,
          path,
          value?.includes && typeof value === "object"
            ? expect.stringMatching(new RegExp(value.includes, "i"))
            : value,
        ]);
      }
    }
  });

  test("text has no colour codes", () => {
    const words = wordsFor(2, [resolve("models/wakeup-lost.dve")]).slice(0, -1);
    const { stdout } = spawnSync(launcher, words, {
      env: { ...env, TERM: "xterm-256color" },
      encoding: "utf8",
    });
    expect(stdout).toMatch(/^violated: /);
  });

  test("bad input is reported once", () => {
    expect(run(2, ["no-such.dve"])).toMatchObject({
      status: 2,
      document: { errors: { length: 1 } },
    });
  });

  test("ranks that run out of memory give no verdict", () => {
    expect(run(2, [endless, "--max-memory", "170M", "--store", "fast"])).toMatchObject({
      status: 3,
      document: { results: [{ verdict: "unknown" }] },
    });
  });

  test("a rank that is killed ends the job with a failure", async () => {
    const job = spawn(launcher, wordsFor(3, [endless, "--timeout", "100"]), { env });
    let output = "";
    job.stdout.on("data", (text) => (output += text));
    const descendantsOf = (pid) =>
      spawnSync("pgrep", ["-P", `${pid}`], { encoding: "utf8" })
        .stdout.split("\n")
        .filter(Boolean)
        .flatMap((child) => [child, ...descendantsOf(child)]);
    const isSearching = (pid) =>
      Number(execFileSync("ps", ["-o", "rss=", "-p", pid], { encoding: "utf8" })) > 130_000;
    let victim;
    while (!((victim = descendantsOf(job.pid).at(-1)) && isSearching(victim)))
      await setTimeout(200);
    process.kill(Number(victim), "SIGKILL");
    const [status] = await once(job, "close");
    expect(status).not.toBe(0);
    expect(output).not.toContain("verdict");
  });
});

test("MPICH's -pmi-port mode is one search", () => {
  const words = [
    "-pmi-port",
    "-hosts",
    "localhost",
    "-n",
    "2",
    process.execPath,
    COMMAND,
    "stats",
    "models/peterson.dve",
    "--mpi",
    "--json",
  ];
  const run = (more) =>
    spawnSync("mpirun.mpich", words, {
      env: { ...env, ...more },
      encoding: "utf8",
      timeout: 60_000,
    });
  expect(JSON.parse(run({}).stdout)).toMatchObject({
    states: 20,
    ranks: [expect.any(Number), expect.any(Number)],
  });
  expect(run({ DVE_CHECK_MPI_LIBRARY: "libmpi.so.40" }).stderr).toContain(
    "does not belong to the launcher",
  );
});

test("without a library, the message says what to install", () => {
  const { status, stderr } = spawnSync(process.execPath, [COMMAND, endless, "--mpi"], {
    env: { ...env, DVE_CHECK_MPI_LIBRARY: file("absent.so") },
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("openmpi-bin or mpich")]);
});
