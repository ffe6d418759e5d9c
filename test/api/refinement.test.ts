import { readFileSync } from "node:fs";
import { conforms, loadModel, refines, replay, stateGraph } from "../../src/index.js";
import { aldebaranOf } from "../../src/report/graphs/state-graph-files.js";
import { forEachSeed, scaled } from "../support/random.js";
import { compareRefinement } from "../support/refinement.js";

const load = (text, composition = "async") => loadModel(`${text} system ${composition};`);
const example = (name, parameters = {}) =>
  loadModel(readFileSync(`models/${name}.dve`, "utf8"), { file: name, parameters });
const resultOf = async (ours, theirs, observe, more = {}) =>
  (await refines(ours, theirs, { observe, ...more })).results[0];

test("verdicts, lengths and the lines of logs are those of the plain subset construction", async () => {
  const tally = {};
  await forEachSeed(250, async (random, note) => {
    const verdicts = (await compareRefinement(random, note)).join(" ");
    tally[verdicts] = (tally[verdicts] ?? 0) + 1;
  });
  for (const verdicts of ["holds holds", "holds violated", "violated violated"])
    expect(tally[verdicts]).toBeGreaterThanOrEqual(scaled(20));
});

describe("observed values", () => {
  const ticking = (body, composition?) =>
    load(
      `byte n; expression odd() { n % 2 == 1 } process P { trans t: { effect ${body}; } }`,
      composition,
    );
  const flag = load("bool odd; process Q { trans flip: { effect odd = not odd; } }");

  test.each(["async", "sync"])("in a system %s, only a change is seen", async (composition) => {
    const verdictOf = async (body) =>
      (await resultOf(ticking(body, composition), flag, ["odd"], { progress: true })).verdict;
    expect([await verdictOf("n = (n + 1) % 6"), await verdictOf("n = (n + 2) % 6")]).toEqual([
      "holds",
      "violated",
    ]);
  });

  test("the initial value is an event", async () =>
    expect(await resultOf(load("bool odd = any; process P { }"), flag, ["odd"])).toMatchObject({
      reason: {
        message:
          "the implementation begins with odd(true); the specification begins with odd(false)",
      },
      trace: { steps: [], initialEvents: [{ event: "odd", values: [true] }] },
    }));

  test("enums, fields and members go by their names", async () => {
    const withOrder = (names, fields) =>
      load(`type E = enum {${names}}; type R = record { ${fields} }; R r; bool seen[E];
        process P { trans t: { effect r = R{all: {X, Y}, n: 1}, seen[Y] = true; } }`);
    const [ours, theirs] = [
      withOrder("X, Y", "set {E} all; byte n;"),
      withOrder("Y, X", "byte n; set {E} all;"),
    ];
    expect((await resultOf(ours, theirs, ["r", "seen"], { progress: true })).verdict).toBe("holds");
  });

  test("the events of a step are seen together, and a log may have them in any order", async () => {
    const together = load("bool x, y; process P { trans t: { effect x = true, y = true; } }");
    const apart = load(
      "bool x, y; process P { trans s: { effect x = true; } t: { effect y = x; } }",
    );
    expect((await resultOf(together, apart, ["x", "y"])).verdict).toBe("violated");
    const lineOf = async (log) =>
      (
        await conforms(
          together,
          log.split(" ").map(([event, value]) => ({ event, values: [+value] })),
          { observe: ["x", "y"] },
        )
      ).line;
    expect(
      await Promise.all(
        ["y0 x0 x1 y1", "x0 y0 y1 x1", "x0 y0 x1", "x0 y0 x1 x0", "x1"].map(lineOf),
      ),
    ).toEqual([undefined, undefined, 4, 4, 1]);
  });
});

test("a fault of the implementation is the verdict, and one of the specification is refused", async () => {
  const [faulty, sound] = ["n++", "n = 0"].map((effect) =>
    load(`type N = 0..2; N n; process P { trans t: { effect ${effect}; } }`),
  );
  const report = await refines(faulty, sound, { observe: ["t"] });
  expect([report.results[0].verdict, replay(faulty, report).replays[0].confirmed]).toEqual([
    "fault",
    true,
  ]);
  await expect(refines(sound, faulty, { observe: ["t"] })).rejects.toThrow(
    /specification has a reachable fault/,
  );
});

test.each([
  [["put", "gett"], /"gett" to observe; did you mean "get"/],
  [["items"], /"items"/],
  [[], /at least one name/],
])("observing %j is refused", (observe, message) =>
  expect(refines(example("relay"), example("queue"), { observe })).rejects.toThrow(message),
);

test("values that cannot be compared are refused", () =>
  expect(resultOf(load("process P { trans put: { } }"), example("queue"), ["put"])).rejects.toThrow(
    /\(\) in the implementation, but \(number\) in the specification/,
  ));

test("a parameter may be for one model alone, and a limit leaves the verdict unknown", async () => {
  const [ours, theirs] = ["relay", "queue"].map((name) => example(name, { ROOM: 3, NONE: 1 }));
  const { warnings, results } = await refines(ours, theirs, {
    observe: ["put", "get"],
    maxStates: 3,
  });
  expect([warnings.map(({ message }) => /"\w+"/.exec(message)[0]), results[0].verdict]).toEqual([
    ['"NONE"', '"NONE"'],
    "unknown",
  ]);
});

test("a saved counterexample is not confirmed on a model that is mended", async () => {
  const report = await refines(example("relay", { HASTY: 1 }), example("queue"), {
    observe: ["put", "get"],
  });
  expect(replay(example("relay"), report).replays[0].confirmed).toBe(true);
  expect(replay(example("relay"), report, { parameters: { HASTY: 0 } }).replays[0].confirmed).toBe(
    false,
  );
});

test.each([
  ['{"event": "put", "values": [1]}\n\n{"event": "get"', /not JSON/, 3],
  ['["put", 1]', /expected an event/, 1],
  ['{"event": "pass"}', /not among those observed/, 1],
])("the log %j is refused at its line", (log, message, line) =>
  expect(conforms(example("relay"), log, { observe: ["put", "get"] })).rejects.toMatchObject({
    errors: [{ message: expect.stringMatching(message), line }],
  }),
);

test("a graph has the same labels, and tau for the rest", async () => {
  const labelsOf = async (observe) =>
    new Set(
      [...aldebaranOf(await stateGraph(example("relay"), { observe }))]
        .join("")
        .match(/(?<=").*(?=")/g),
    );
  expect(await labelsOf(["put", "get"])).toEqual(
    new Set(["tau", "put(0)", "put(1)", "get(0)", "get(1)"]),
  );
  expect(await labelsOf(["get", "back"])).toContain("get(1)|back(none)");
  expect(await labelsOf(["get", "back"])).toContain("back(none)");
});

test("a step is told by which of the observed values it changes", async () => {
  // One transition changes either, and to the same value.
  const setting = (choice) =>
    load(
      `bool x, y, turn; process P { trans set: { guard not (x && y); effect if (${choice}) { x = true } else { y = true }, turn = true; } }`,
    );
  const { verdict, trace } = await resultOf(
    setting("not turn"),
    load("bool x, y; process P { trans set: { guard not x; effect x = true; } }"),
    ["x", "y"],
  );
  expect([verdict, trace.steps.map(({ events }) => events[0].event)]).toEqual([
    "violated",
    ["x", "y"],
  ]);
});

test("an array is compared in order, and a set in any", async () => {
  const giving = (declaration, effect) =>
    load(`${declaration} process P { trans t: { effect ${effect}; } }`);
  const verdictOf = async (...models) => (await resultOf(...models, ["v"])).verdict;
  expect(
    await verdictOf(giving("bool v[2];", "v[0] = true"), giving("bool v[2];", "v[1] = true")),
  ).toBe("violated");
  expect(
    await verdictOf(
      ...["A, B", "B, A"].map((names) =>
        giving(`type E = enum {${names}}; set {E} v;`, "v = {A, B}"),
      ),
    ),
  ).toBe("holds");
});

test("each successor of a state has its own observed values", async () => {
  const choosing = (values) =>
    load(`byte v; process P { trans set(k : ${values}): { guard v == 0; effect v = k; } }`);
  const { reason } = await resultOf(choosing("1..3"), choosing("1..2"), ["v"]);
  expect(reason.message).toContain("does v(3)");
});

test("a state is searched again for each set of the specification's states that it comes with", async () => {
  const twice = (guard) =>
    load(
      `byte last; process P { state a, b; init a; trans put(k : 1..9): a -> b { effect last = ${guard ? "k" : 0}; } get: b -> a { guard ${guard ?? true}; } }`,
    );
  for (const refused of [1, 5, 9]) {
    const { reason } = await resultOf(twice(undefined), twice(`last != ${refused}`), [
      "put",
      "get",
    ]);
    expect(reason.message).toContain("does get");
  }
});
