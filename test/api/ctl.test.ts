import { readFileSync } from "node:fs";
import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel, replay } from "../../src/index.js";
import { expressionOf } from "../../src/logic/state-formula.js";
import { holdsByFixpoints, randomCtl } from "../support/ctl.js";
import { tameModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph, readFormula } from "../support/reference.js";

const vending = loadModel(readFileSync("models/vending.dve", "utf8"));
const ask = async (formula, options?, model = vending) =>
  (await check(model, [{ kind: "ctl", formula }], options)).results[0];
const places = ({ trace }) => trace.states.map((state) => state.Machine);

test("verdicts are those of the fixpoint definitions, under every fairness, and their traces replay", async () => {
  const seen = new Set();
  await forEachSeed(250, async (random, note) => {
    const { text, atoms } = tameModel(random);
    const model = loadModel(note(text));
    const nodes = explicitGraph(model, 150);
    const { pool, processes } = internalsOf(model).system;
    for (let i = 0; nodes && i < 4; i++) {
      const formula = note(randomCtl(random, atoms, random.between(1, 4)));
      const options = note({
        fairness: random.pick([undefined, "weak", "strong"]),
        fairWhen: random.list(0, random.between(0, 1), () => random.pick(atoms)),
      });
      const recurring = options.fairWhen.map((each) =>
        expressionOf(readFormula(model, each), pool),
      );
      const expected = holdsByFixpoints(nodes, readFormula(model, formula, true), {
        ...options,
        recurring,
        processes: [...processes.keys()],
      });
      const report = await check(model, [{ kind: "ctl", formula }], options);
      const [{ verdict, trace }] = report.results;
      expect(verdict).toBe(expected ? "holds" : "violated");
      if (trace)
        expect(replay(model, { text: JSON.stringify(report) }).replays[0].confirmed).toBe(true);
      seen.add(`${verdict} ${trace ? typeof trace.loop : "none"}`);
    }
  });
  expect(seen.size).toBe(6);
});

test("a path goes through nested operators as far as it can", async () => {
  expect(places(await ask("AG EF Machine.idle"))).toEqual(["idle", "paid", "jammed"]);
  const witness = await ask("EF (Machine.serving && EX EG Machine.jammed)");
  expect([witness.verdict, places(witness), witness.trace.loop]).toEqual([
    "holds",
    ["idle", "paid", "serving", "jammed"],
    3,
  ]);
  expect(await ask("EF Machine.refunding")).toMatchObject({ verdict: "violated", trace: null });
});

test("a trace that shows something else is not confirmed", async () => {
  const result = await ask("EF Machine.serving");
  const text = JSON.stringify({
    format: 1,
    results: [{ ...result, property: "EF Machine.jammed" }],
  });
  expect(replay(vending, { text }).replays[0].confirmed).toBe(false);
});

test("a replay says when the verdict also rests on other paths", async () => {
  const report = await check(
    vending,
    ["AG EF Machine.idle", "AG Machine.idle"].map((formula) => ({ kind: "ctl", formula })),
  );
  expect(
    replay(vending, { text: JSON.stringify(report) }).replays.map(({ partly }) => partly),
  ).toEqual([true, undefined]);
});

test("a fault in a step or an atom is the verdict, and a guarded atom has none", async () => {
  const model = loadModel(
    "byte i, A[2]; process P { state s; init s; trans s -> s { guard i < 2; effect i = i + 1; }; } system async;",
  );
  expect(await ask("AG (i < 2 -> A[i] == 0)", {}, model)).toMatchObject({ verdict: "holds" });
  expect(await ask("E[true U A[i] == 1]", {}, model)).toMatchObject({
    verdict: "fault",
    trace: { steps: { length: 2 } },
  });
  expect(
    await ask("EF true", {}, loadModel(readFileSync("models/ring-buffer.dve", "utf8"))),
  ).toMatchObject({ verdict: "fault" });
  expect(await ask("AG true", { maxStates: 1 })).toMatchObject({ verdict: "unknown" });
});

test.each([
  ["AGEF coins == 0", "AG EF (coins == 0)"],
  ["A[] E<> Machine.idle", "AG EF Machine.idle"],
  [
    "A[Machine.idle || Machine.paid U coins > 0] -> E (coins W false)",
    "A[(Machine.idle || Machine.paid) U (coins > 0)] -> E[coins W false]",
  ],
])("%s is read as %s", async (text, read) => expect((await ask(text)).property).toBe(read));

test.each([
  ["ctl", "G F Machine.idle", "an LTL formula is checked with --ltl"],
  ["ltl", "AG EF Machine.idle", "this is a CTL formula; check it with --ctl"],
  ["ltl", "E[true U Machine.idle]", "this is a CTL formula"],
])("as %s, %s is refused", (kind, formula, message) =>
  expect(check(vending, [{ kind, formula }])).rejects.toThrow(message),
);

test.each(["explicit", "symbolic"])(
  "on the %s engine, a step to a state with no fair path does not count",
  async (engine) => {
    const model = loadModel(
      "process P { state s, lost; init s; trans s -> s {}, s -> lost {}, lost -> lost {}; } system async;",
    );
    const properties = ["EX P.lost", "EF P.lost"].map((formula) => ({ kind: "ctl", formula }));
    const { results } = await check(model, properties, { engine, fairWhen: ["P.s"] });
    expect(results.map(({ verdict }) => verdict)).toEqual(["violated", "violated"]);
  },
);
