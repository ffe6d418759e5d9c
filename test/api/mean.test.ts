import { readFileSync } from "node:fs";
import { loadModel, mean } from "../../src/index.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph } from "../support/reference.js";

const fractionOf = (text) => [...text.split("/"), "1"].slice(0, 2).map(BigInt);
const sum = (fractions) => fractions.reduce(([a, b], [c, d]) => [a * d + c * b, b * d], [0n, 1n]);
const compare = ([a, b], [c, d]) => Math.sign(Number(a * d - c * b));
const ratioOf = (steps) => {
  const [a, b] = sum(steps.map(({ cost }) => cost));
  return [a, b * BigInt(steps.reduce((total, { time }) => total + time, 0))];
};

function randomCosts(random) {
  // Large primes push the arithmetic past what a number holds.
  const denominators = random.pick([[1], [1, 2, 3], [2147483647, 2147483629, 1000003]]);
  const isLockstep = random.chance(0.15);
  const transition = (size) => () =>
    `s${random.between(0, size - 1)} -> s${random.between(0, size - 1)} { ${!isLockstep && random.chance(0.2) ? `sync c${random.pick("!?")};` : ""}
      cost ${random.between(0, 9)} ${random.pick(denominators)}; time ${random.between(1, 4)}; }`;
  const process = (name, size) =>
    `process ${name} { state ${random.list(size, size, (i) => `s${i}`)}; init s0; trans ${random.list(size, 2 * size, transition(size))}; }`;
  return `channel c; ${process("P", random.between(2, 4))} ${process("Q", random.between(1, 2))} system ${isLockstep ? "sync" : "async"};`;
}

function* simpleCycles(nodes, start, path = [], visited = new Set([start]), here = start) {
  for (const { to, transitions } of nodes[here].edges) {
    const step = {
      to,
      cost: sum(transitions.map(({ cost }) => cost.map(BigInt))),
      time: Math.max(...transitions.map(({ time }) => time)),
    };
    if (to === start) yield [...path, step];
    else if (to > start && !visited.has(to))
      yield* simpleCycles(nodes, start, [...path, step], new Set([...visited, to]), to);
  }
}

test("the extremes are those of all simple cycles, and the traces attain them", () =>
  forEachSeed(300, async (random, note) => {
    const model = loadModel(note(randomCosts(random)));
    const nodes = explicitGraph(model);
    const ratios = nodes
      .flatMap((_, start) => [...simpleCycles(nodes, start)].map(ratioOf))
      .sort(compare);
    const { min, max } = await mean(model);
    if (ratios.length === 0) return expect([min, max]).toEqual([null, null]);
    for (const [{ value, trace }, expected] of [
      [min, ratios[0]],
      [max, ratios.at(-1)],
    ]) {
      const loop = trace.steps
        .slice(trace.loop)
        .map(({ cost, time }) => ({ cost: fractionOf(cost), time }));
      expect([compare(fractionOf(value), expected), compare(ratioOf(loop), expected)]).toEqual([
        0, 0,
      ]);
    }
  }));

test("a formula leaves only the cycles that its runs can go round for as long as they like", async () => {
  const heater = loadModel(readFileSync("models/heater.dve", "utf8"));
  const bounds = async (ltl) =>
    Object.values(await mean(heater, { ltl })).flatMap((field) => field?.value ?? []);
  expect(await bounds(undefined)).toEqual(["0", "1"]);
  expect(await bounds("G degrees >= 19")).toEqual(["3/8", "1"]);
  expect(await bounds("G degrees >= 20")).toEqual(["3/8", "3/8"]);
  expect(await bounds("G F degrees == 22")).toEqual(["0", "1"]);
  expect((await mean(heater, { ltl: "G F degrees == 22" })).min.onlyApproached).toBe(true);
  expect(await bounds("G degrees > 20")).toEqual([]);
});

const withLoop = (body) =>
  loadModel(`byte x;\nprocess P { state s; init s; trans\n s -> s { ${body} }; } system async;`);

test("a cycle without time and a zero denominator are refused, with their line", async () => {
  for (const [body, message] of [
    ["time 0;", "takes no time"],
    ["cost 1 0;", "denominator 0"],
  ])
    await expect(mean(withLoop(body))).rejects.toMatchObject({
      errors: [{ line: 3, message: expect.stringContaining(message) }],
    });
  expect((await mean(withLoop("guard x < 3; effect x = x + 1; time 0;"))).min).toBeNull();
});

test("a fault or a limit gives no value", async () => {
  const counter = withLoop("effect x = x + 1;");
  expect(await mean(counter)).toMatchObject({
    complete: false,
    min: null,
    fault: { steps: { length: 255 } },
  });
  expect(await mean(counter, { maxStates: 9 })).toMatchObject({
    complete: false,
    min: null,
    reason: { message: expect.stringContaining("limit") },
  });
});
