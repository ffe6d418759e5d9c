import { internalsOf } from "../../src/api/input/models.js";
import { check, loadModel } from "../../src/index.js";
import { isTrue } from "../../src/model/evaluate.js";
import { randomFormula } from "../support/random-formula.js";
import { tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph, holdsByTableau, readFormula } from "../support/reference.js";
import { withSwitch } from "../support/switches.js";

withSwitch("NO_PRESEARCH");

test("deadlock and enabled(P) say what the interpreter's steps say", () =>
  forEachSeed(120, (random, note) => {
    const model = loadModel(note(random.chance(0.5) ? wildModel(random) : tameModel(random).text));
    const { processes } = internalsOf(model).system;
    const atoms = ["deadlock", ...processes.map(({ name }) => `enabled(${name})`)].map(
      (text) => readFormula(model, text).expression,
    );
    const nodes = (explicitGraph(model, 200) ?? []).filter(({ faults }) => faults === 0);
    expect(nodes.map(({ state }) => atoms.map((atom) => isTrue(atom, state)))).toEqual(
      nodes.map(({ isDeadlock, edges }) => [
        isDeadlock,
        ...processes.map((_, i) =>
          edges.some(({ transitions }) => transitions.some(({ process }) => process === i)),
        ),
      ]),
    );
  }));

test("the reductions keep what they depend on", () =>
  forEachSeed(80, async (random, note) => {
    const model = loadModel(note(tameModel(random).text));
    const formula = note(
      randomFormula(random, ["deadlock", "enabled(P0)", "enabled(P1)"], random.between(1, 3), {
        next: false,
      }),
    );
    const nodes = explicitGraph(model, 200);
    if (!nodes) return;
    const [{ verdict }] = (await check(model, [{ kind: "ltl", formula }])).results;
    expect(verdict).toBe(holdsByTableau(nodes, readFormula(model, formula)) ? "holds" : "violated");
  }));

test("a name of the model, or a proposition, wins over them", async () => {
  const model = loadModel(
    "byte deadlock, enabled = 1; process P { state s; init s; } system async;",
  );
  const verdictOf = async (formula, options) =>
    (await check(model, [{ kind: "invariant", formula }], options)).results[0].verdict;
  expect(await verdictOf("!deadlock && enabled && !enabled(P)")).toBe("holds");
  expect(await verdictOf("deadlock", { propositions: { deadlock: "P.s" } })).toBe("holds");
  const moving = loadModel("process P { state s; init s; trans s -> s {}; } system async;");
  const propositions = { deadlock: "P.s", stuck: "deadlock" };
  expect(
    (await check(moving, [{ kind: "invariant", formula: "stuck" }], { propositions })).results[0]
      .verdict,
  ).toBe("holds");
});

test("in lockstep, a guard has no fault where a later process is blocked", async () => {
  const model = loadModel(`byte i, a[2];
    process P { state s; init s; trans s -> s { guard a[i] == 0; effect i = i + 1; }; }
    process Q { state s; init s; trans s -> s { guard i < 2; }; }
    system sync;`);
  const { results } = await check(model, [{ kind: "ltl", formula: "F deadlock" }]);
  expect(results[0].verdict).toBe("holds");
});
