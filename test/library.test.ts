import { readFileSync } from "node:fs";
import * as library from "../src/index.js";

const filterLock = library.loadModel(readFileSync("models/filter-lock.dve", "utf8"));

test("the library exports what it must support for ever, and nothing else", () => {
  expect(Object.keys(library).sort().join(" ")).toBe(
    "InputError WARNING_CODES check compareReduction expand initialStateOf loadModel mean onCluster outline replay savedRuns stateGraph stats translate",
  );
  expect(Object.keys(filterLock)).toEqual(["file", "warnings"]);
});

test("a search reports its progress, and can be cancelled from there", async () => {
  const model = library.loadModel(`int a, b; process P { state s; init s; trans
    s -> s { effect a = (a + 1) % 30000; }, s -> s { effect b = (b + 1) % 30000; }; } system async;`);
  const stop = new AbortController();
  const seen = [];
  const { complete, states } = await library.stats(model, {
    threads: 1,
    signal: stop.signal,
    onProgress: (progress) => (seen.push(progress.states), stop.abort()),
  });
  expect([complete, seen]).toEqual([false, [states]]);
});
