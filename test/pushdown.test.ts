import { readFileSync } from "node:fs";
import { check, initialStateOf, loadModel, replay, stateGraph, stats } from "../src/index.js";
import { itfOf } from "../src/report/itf.js";
import { comparePushdown, configurationsOf, randomPushdown, textOf } from "./support/pushdown.js";
import { forEachSeed } from "./support/random.js";

const load = (text) => loadModel(text, { file: "model.pds" });
const plotter = load(readFileSync("models/plotter.pds", "utf8"));

test("verdicts and shortest traces are those of the explicit engine", async () => {
  const verdicts = new Set();
  await forEachSeed(300, async (random, note) => {
    for (const each of await comparePushdown(randomPushdown(random), random, note))
      verdicts.add(each);
  });
  expect(verdicts.size).toBe(2);
});

test("the automaton accepts exactly the reachable configurations, and is finite only if they are", () =>
  forEachSeed(100, async (random, note) => {
    const system = randomPushdown(random);
    const model = load(note(system.text));
    const { all, isWhole } = configurationsOf(system, 12);
    const graph = await stateGraph(model);
    const accepted = new Set();
    const paths = new Map(
      [...Array(graph.initialStates).keys()].map((id) => [
        `${id}`,
        { id, control: graph.node(id).values.at, stack: [] },
      ]),
    );
    for (const { id, control, stack } of paths.values()) {
      if (graph.node(id).accepting) accepted.add(textOf({ control, stack }));
      for (const { to, step } of graph.edgesFrom(id)) {
        const next = {
          id: to,
          control,
          stack: [...stack, ...step.word.split(" ").filter(Boolean)],
        };
        if (next.stack.length <= 3) paths.set(`${to} ${textOf(next)}`, next);
      }
    }
    if (all.size <= 3000)
      expect(accepted).toEqual(
        new Set([...all].flatMap(([text, { stack }]) => (stack.length <= 3 ? [text] : []))),
      );
    expect((await stats(model)).finite).toBe(isWhole);
  }));

test("a head with no rule is a deadlock", async () => {
  const model = load("(p<a>)\np<a> --> p<b a>\np<b> --> p<a>\np<b> --> q<c>");
  expect((await stats(model)).deadlocks).toBe(1);
});

test("a loop may grow the stack", async () => {
  const report = await check(plotter, [{ kind: "ltl", formula: "G (up -> F down)" }]);
  expect(report.results[0]).toMatchObject({
    verdict: "violated",
    trace: { growth: { symbols: 2 } },
  });
  expect(replay(plotter, report).replays[0].confirmed).toBe(true);
  expect(
    initialStateOf(plotter)
      .successors()
      .map(({ next }) => next.values.stack),
  ).toEqual(["<done>", "<ground lower ground done>"]);
});

describe("a run of 2^61 steps", () => {
  const doubling = Array.from({ length: 60 }, (_, i) => `p<f${i + 1}> --> p<f${i} f${i}>`).join(
    "\n",
  );
  const text = `(p<main>) p<main> --> p<f60 again>\n${doubling}\np<f0> --> p<> p<again> --> q<main> q<main> --> p<main>`;

  test.each([
    [{ kind: "invariant", formula: "!q" }, "violated"],
    [{ kind: "ltl", formula: "G (f1 -> X f0)" }, "holds"],
    [{ kind: "ltl", formula: "G (again -> X p)" }, "violated"],
    [{ kind: "ltl", formula: "F G !f7" }, "violated"],
  ])("is folded, and replays: %j", async (property, verdict) => {
    const report = await check(load(text), [property]);
    const [{ trace }] = report.results;
    expect(report.results[0].verdict).toBe(verdict);
    if (!trace) return;
    expect(trace.calls.some(({ length }) => BigInt(length) >= 2n ** 59n)).toBe(true);
    expect(replay(load(text), report).replays[0].confirmed).toBe(true);
    expect(
      replay(load(text.replace("p<f0> --> p<>", "p<f0> --> q<>")), report).replays[0].confirmed,
    ).toBe(false);
  });

  test("is no counterexample to a formula that is true inside its calls", async () => {
    const report = await check(load(text), [{ kind: "ltl", formula: "F G !f7" }]);
    const other = JSON.stringify(report).replace("F G !f7", "G F f3");
    expect(replay(load(text), other).replays[0].confirmed).toBe(false);
  });
});

test.each([
  ["global bool x; (p<a>)", "Moped's variables cannot be used"],
  ["(p<a>) p<a> --> p<> (x' == 1)", "Moped's variables cannot be used"],
  ["p<a> --> p<>", "expected the initial configuration"],
  ["(p<a>) p<a b> --> p<>", "exactly one stack symbol"],
  ["(p<a>) p<a> -> p<>", 'expected "-->"'],
  ["(p<a>) p<a> --> p<a", "the file ends"],
])("%s is refused", (text, message) => expect(() => load(text)).toThrow(message));

test.each([
  [{ kind: "ltl", formula: "F dome" }, 'did you mean "done"'],
  [{ kind: "ctl", formula: "AF done" }, "CTL cannot be combined with pushdown models"],
])("%j is refused", (property, message) =>
  expect(check(plotter, [property])).rejects.toThrow(message),
);

test("a loop that grows the stack is no loop of ITF", async () => {
  const model = loadModel("(p<a>) p<a> --> p<a a>", { file: "grow.pds" });
  const [{ trace }] = (await check(model, [{ kind: "ltl", formula: "F !p" }])).results;
  const document = JSON.parse(itfOf(trace, "grow.pds", "F !p"));
  expect([document.loop, document["#meta"].growingLoop]).toEqual([undefined, trace.loop]);
});
