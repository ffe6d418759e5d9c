import { readFileSync } from "node:fs";
import { check, loadModel, replay, stateGraph, stats } from "../../src/index.js";
import { compareSml, randomSml, targetOf, VECTORS } from "../support/random-sml.js";
import { forEachSeed } from "../support/random.js";
import { refusalOf } from "../support/refusal.js";

const load = (text) =>
  loadModel(text.includes("program") ? text : `program P; input a; output x, y;\n${text} endprog`, {
    file: "p.sml",
  });

test("the checked system and the machine both follow a second implementation", () =>
  forEachSeed(300, compareSml));

test("any two states of the machine can be told apart", () =>
  forEachSeed(80, async (random, note) => {
    const graph = await stateGraph(load(note(randomSml(random).text)));
    const ids = [...Array(graph.states).keys()];
    const targets = ids.map((id) => VECTORS.map((inputs) => targetOf(graph, id, inputs)));
    const outputs = ids.map((id) => JSON.stringify(graph.node(id).values));
    // The greatest bisimulation, by striking out pairs.
    const alike = new Set(
      ids.flatMap((p) => ids.flatMap((q) => (outputs[p] === outputs[q] ? `${p} ${q}` : []))),
    );
    alike.add("undefined undefined");
    for (let size; size !== alike.size;) {
      size = alike.size;
      for (const pair of alike) {
        const [p, q] = pair.split(" ");
        if (targets[p]?.some((to, i) => !alike.has(`${to} ${targets[q][i]}`))) alike.delete(pair);
      }
    }
    expect(alike.size).toBe(graph.states + 1);
  }));

test("code that does the same twice has the machine of once", async () => {
  const count = async (body) => (await stats(load(`loop ${body} endloop`))).machineStates;
  expect([
    await count("raise(x); lower(x)"),
    await count("raise(x); lower(x); raise(x); lower(x)"),
  ]).toEqual([2, 2]);
});

test("a trace says where each branch waits, and replays", async () => {
  const model = loadModel(readFileSync("models/lock-gate.sml", "utf8"), { file: "lock-gate.sml" });
  const property = { kind: "ltl", formula: "G (BoatAbove -> F UpperOpen)" };
  const report = await check(model, [property]);
  const { states, loop } = report.results[0].trace;
  expect(states[0]).toMatchObject({ program: "start", "branch 1": "idle" });
  expect(states[loop]["branch 1"]).toMatch(/^line \d+>\d+>\d+$/);
  expect(replay(model, report).replays).toMatchObject([{ confirmed: true }]);
  expect((await stateGraph(model, { property })).node(0).inCounterexample).toBe(true);
  const noticed = [{ kind: "ltl", formula: "G (WantsDown -> F UpperOpen)" }];
  expect((await check(model, noticed)).results[0].verdict).toBe("violated");
  expect((await check(model, noticed, { fairWhen: ["Level"] })).results[0].verdict).toBe("holds");
});

test("a formula must hold under all initial inputs, and may use the macros", async () => {
  const model = load(
    "#define HIGH true\n#define BOTH x & y\nprogram P; input a; output x, y; x := a; y := x endprog",
  );
  const formulas = ["AX x", "a == HIGH -> AX AX AG BOTH", "~a -> AG !BOTH"];
  const { results } = await check(
    model,
    formulas.map((formula) => ({ kind: "ctl", formula })),
  );
  expect(results.map(({ verdict }) => verdict)).toEqual(["violated", "holds", "holds"]);
});

test("weak until and strong release differ from their twins on a signal that never comes", async () => {
  const formulas = ["!x W x", "!x U x", "x R !x", "x M !x", "!y W x"];
  const { results } = await check(
    load("y := a"),
    formulas.map((formula) => ({ kind: "ltl", formula })),
  );
  expect(results.map(({ verdict }) => verdict)).toEqual([
    "holds",
    "violated",
    "holds",
    "violated",
    "violated",
  ]);
});

test("branches that write different values in one tick are a fault", async () => {
  const { results } = await check(load("parallel raise(x)\n|| x := a endparallel"), [
    { kind: "ctl", formula: "AX x" },
  ]);
  expect(results[0]).toMatchObject({
    verdict: "fault",
    reason: {
      message: expect.stringContaining("raises x in line 2 while another lowers it in line 3"),
    },
  });
});

test("a procedure that is never called gets a warning", () =>
  expect(load("procedure p() raise(typo) endproc skip").warnings).toMatchObject([
    { code: "unused-procedure" },
  ]));

test("a limit stops the listing of the machine", async () =>
  expect(await stateGraph(load("raise(x); raise(y); lower(x)"), { maxStates: 2 })).toMatchObject({
    complete: false,
    states: 0,
  }));

test.each([
  ["raise(a)", /"a" is an input/],
  ["raise(xx)", /"xx" is not declared/],
  ["exit", /leaves a loop, and is in none/],
  ["loop parallel exit || skip endparallel endloop", /cannot leave a "parallel"/],
  ["procedure p() q() endproc procedure q() p() endproc p()", /no recursion/],
  ["procedure p(v) raise(v) endproc p(!x)", /no variable/],
  ["procedure p(v) skip endproc p()", /has 1 parameter, and gets 0/],
  ["if a && x then skip endif", /SML writes "&"/],
  ["raise(x) raise(y)", /expected ";"/],
  ["if a then skip", /expected "endif"/],
  ["#define A B\n#define B A\nx := A", /in terms of itself/],
  ["output a;", /already declared/],
  ["raise(x);\n#define x y\nskip", /used before this definition/],
  [`x := ${"(".repeat(9000)}`, /nested/],
  [
    `${Array.from({ length: 40 }, (_, i) => `procedure p${i}() p${i + 1}(); p${i + 1}() endproc`).join(" ")} procedure p40() raise(x) endproc p0()`,
    /more than 100000 statements/,
  ],
])("refusal %#", (text, message) =>
  expect(refusalOf(() => load(text))).toMatchObject({
    message: expect.stringMatching(message),
    file: "p.sml",
  }),
);
