import { spawn } from "node:child_process";
import { once } from "node:events";
import { loadModel, stats } from "../src/index.js";
import { COMMAND, dveCheckJson, scratchFiles } from "./support/command.js";

const file = scratchFiles();

/** Counters that each go round `values` values, in a state padded by `ballast` words. */
function counters(count, values, ballast = 0) {
  const process = (i) =>
    `process P${i} { int n; state s; init s; trans s -> s { effect n = (n + 1) % ${values}; }; }`;
  const padding = ballast ? `int pad[${2 * ballast}] = {-32768, 32767};` : "";
  return `${padding} ${Array.from({ length: count }, (_, i) => process(i)).join("\n")} system async;`;
}

const endless = counters(6, 1000);

test.each([
  ["--timeout", "0.3", "time limit"],
  ["--max-memory", "170M", "memory limit"],
  ["--max-states", "400000", "limit of 400000 states"],
])("%s %s stops a search, which reports what it has done", (flag, value, message) => {
  const model = file("endless.dve", endless);
  const reason = { message: expect.stringContaining(message) };
  // The default store would start again when memory runs out, which has a test of its own.
  const limit = [flag, value, "--store", "fast"];
  const counted = dveCheckJson("stats", model, ...limit);
  expect(counted).toMatchObject({ status: 3, complete: false, reason });
  expect(counted.states).toBeGreaterThan(1000);
  expect(dveCheckJson(model, "--ltl", "G P0->n >= 0", ...limit)).toMatchObject({
    status: 3,
    results: [{ verdict: "unknown", reason }],
  });
});

test("so does Ctrl-C", async () => {
  // The first verdict shows that the command is past its start.
  const child = spawn(process.execPath, [
    COMMAND,
    file("endless.dve", endless),
    "--ltl",
    "true",
    "--deadlock",
    "--no-por",
  ]);
  let text = "";
  child.stdout.on("data", (data) => (text += data));
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect((await once(child, "close"))[0]).toBe(3);
  expect(text).toMatch(/unknown: freedom from deadlock\n {2}the search was interrupted/);
});

test("the default store turns compact rather than run out of memory", () => {
  const words = [
    "stats",
    file("wide.dve", counters(2, 600, 150)),
    "--max-memory",
    "220M",
    "--threads",
    "1",
  ];
  expect(dveCheckJson(...words, "--store", "fast")).toMatchObject({ status: 3, complete: false });
  expect(dveCheckJson(...words)).toMatchObject({ status: 0, states: 360_000, store: "compact" });
});

test("progress is reported, and can be used to stop", async () => {
  const stop = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) === 2 && stop.abort();
  const { complete, states } = await stats(loadModel(endless), {
    threads: 1,
    signal: stop.signal,
    onProgress,
  });
  expect([complete, states]).toEqual([false, seen[1].states]);
  expect(Object.values(seen[0]).every((value) => value > 0)).toBe(true);
});
