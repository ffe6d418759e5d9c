import { jest } from "@jest/globals";
import { internalsOf } from "../../src/api/input/models.js";
import { isTrueIn } from "../../src/evidence/judge.js";
import { check, compareReduction, loadModel, mean, replay, stats } from "../../src/index.js";
import { expressionOf } from "../../src/logic/state-formula.js";
import { actionStepsFrom } from "../../src/model/action-steps.js";
import { resetDeadVariables } from "../../src/model/dead-variables.js";
import { Liveness } from "../../src/model/liveness.js";
import { tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed, SCALE, scaled } from "../support/random.js";
import { readFormula } from "../support/reference.js";

afterEach(() => jest.restoreAllMocks());

const one = (declarations, transitions, rest = "") =>
  loadModel(
    `process P { ${declarations} state a, b, c; init a; ${rest} trans ${transitions}; } system async;`,
  );

async function deadIn(model, properties = [], options = {}) {
  const { rows } = await compareReduction(model, properties, {
    ...options,
    deadVariables: true,
    explain: true,
  });
  return Object.fromEntries(
    rows[0].deadVariables.map(({ name, deadAt }) => [name, deadAt?.join(" ") ?? "always"]),
  );
}

describe("what is dead", () => {
  const CHOICE = "a -> b { effect x = 1; }, a -> b { effect x = 2; }";

  test("a value that is overwritten before it is read", async () => {
    const model = one("byte x;", `${CHOICE}, b -> c { guard x > 0 && x != 3 - x; }, c -> a {}`);
    expect(await deadIn(model)).toEqual({ "P->x": "P.a P.c" });
    expect([
      (await stats(model)).states,
      (await stats(model, { deadVariables: true })).states,
    ]).toEqual([7, 4]);
  });

  test("single elements of an array", async () => {
    const model = one(
      "byte v[3];",
      "a -> b { effect v[0] = 1, v[1] = 1 - v[1], v[2] = 1; }, b -> c { guard v[0] + v[1]; }, c -> a {}",
    );
    expect(await deadIn(model)).toEqual({ "P->v[0]": "P.a P.c", "P->v[2]": "always" });
  });

  test("but not an element that a store only may overwrite", async () => {
    const model = one(
      "byte v[2], i;",
      "a -> b { effect v[i] = 1, i = 1 - i; }, b -> a { guard v[0] != v[1]; }",
    );
    expect(await deadIn(model)).toEqual({});
  });

  test("variables that feed only each other", async () => {
    const model = one("byte x, y;", "a -> a { effect x = (y + 1) % 5, y = (x + 1) % 7; }");
    expect(await deadIn(model)).toEqual({ "P->x": "always", "P->y": "always" });
    expect(await deadIn(model, [{ kind: "invariant", formula: "P->y < 7" }])).toEqual({
      "P->x": "always",
    });
  });

  test("but not a counter that may overflow", async () => {
    const text =
      "process P { byte n; state a; init a; trans a -> a { effect n = n + 1; }; } system async;";
    expect((await check(loadModel(text))).results[0].verdict).toBe("fault");
    expect((await check(loadModel(text, { overflow: "wrap" }))).results[0]).toMatchObject({
      verdict: "holds",
      states: 1,
      deadVariablesReset: true,
    });
  });

  test.each(["channel c;", "channel {byte} c[2];"])(
    "a message that nobody uses, over %s",
    async (channel) => {
      const model = loadModel(`${channel}
      process S { byte n; state s; init s; trans s -> s { sync c!n; effect n = (n + 1) % 9; }; }
      process R { byte m; state s; init s; trans s -> s { sync c?m; }; } system async;`);
      expect(await deadIn(model)).toMatchObject({ "S->n": "always", "R->m": "always" });
      expect((await stats(model, { deadVariables: true })).states).toBe(
        channel.includes("[") ? 3 : 1,
      );
    },
  );

  test.each([
    [3, "violated"],
    [300, "fault"],
  ])("the first items of a message, but not its last, %i", async (item, verdict) => {
    const model = loadModel(`channel {byte, byte, int} c[0]; byte a, b, x;
      process S { state s; init s; trans s -> s { sync c!{1, 2, ${item}}; }; }
      process R { state s; init s; trans s -> s { sync c?{a, b, x}; }; } system async;`);
    const { results } = await check(model, [{ kind: "invariant", formula: "x != 3" }]);
    expect(results).toMatchObject([{ verdict, deadVariablesReset: true }]);
  });

  test("a global that one process uses, but not a local that another reads", async () => {
    const model = loadModel(`byte g;
      process P { byte x; state a, b; init a; trans a -> b { effect g = 1, x = 1; }, b -> a { guard g + x; }; }
      process Q { state s; init s; trans s -> s { guard P->x; }; } system async;`);
    expect(await deadIn(model)).toEqual({ g: "P.a" });
  });

  test("nothing that an assertion reads, as far as that", async () => {
    const model = one("byte x;", `${CHOICE}, b -> c {}, c -> a {}`, "assert c: x == 1;");
    expect(await deadIn(model, [{ kind: "assertions" }])).toEqual({ "P->x": "P.a" });
    expect((await check(model)).results[0].verdict).toBe("violated");
  });

  test("nothing that an end condition or a fairness condition reads", async () => {
    const model = one("byte x;", CHOICE);
    const verdict = async (properties, options) =>
      (await check(model, properties, options)).results[0].verdict;
    expect(await verdict([], { endWhen: ["P->x < 2"] })).toBe("violated");
    expect(await verdict([{ kind: "ltl", formula: "G P.a" }], { fairWhen: ["P->x == 2"] })).toBe(
      "violated",
    );
  });

  test("no store that clashes with another in lockstep", async () => {
    const process = (name) =>
      `process ${name} { state s; init s; trans s -> s { effect g = 1; }; }`;
    const model = loadModel(`byte g; ${process("P")} ${process("Q")} system sync;`);
    expect((await check(model)).results[0].verdict).toBe("fault");
  });
});

describe("traces have the real values", () => {
  const valuesOf = ({ states }, name) => states.map((state) => state[name]);

  test("on a path", async () => {
    const [{ trace, deadVariablesReset }] = (
      await check(one("byte x;", "a -> b { effect x = 4; }, b -> c { effect x = x + 1; }"))
    ).results;
    expect([deadVariablesReset, valuesOf(trace, "P->x")]).toEqual([true, [0, 4, 5]]);
  });

  test.each([
    ["ltl", "F P.c"],
    ["ctl", "AF P.c"],
  ])("in a loop of %s that needs a period of an unseen counter to close", async (kind, formula) => {
    for (const [period, deadVariablesReset] of [
      [3, true],
      [5000, undefined],
    ]) {
      const model = one("int n;", `a -> a { effect n = (n + 1) % ${period}; }`);
      const [result] = (await check(model, [{ kind, formula }])).results;
      expect([result.verdict, result.deadVariablesReset, result.trace.loop]).toEqual([
        "violated",
        deadVariablesReset,
        0,
      ]);
      expect(valuesOf(result.trace, "P->n")).toEqual([...Array(period).keys()]);
    }
  });

  test("in a shortest lasso, which is not the shortest one without them", async () => {
    const model = one(
      "byte n, m;",
      "a -> a { effect n = (n + 1) % 9; }, a -> b {}, b -> c {}, c -> b {}",
    );
    const [{ trace }] = (
      await check(model, [{ kind: "ltl", formula: "G F P->m == 1" }], { shortest: true })
    ).results;
    expect(valuesOf(trace, "P")).toEqual(["a", "b", "c"]);
  });

  test.each([3, 5000])(
    "in a cycle of least mean cost, with a counter modulo %i",
    async (period) => {
      const model = one(
        "int n;",
        `a -> a { effect n = (n + 1) % ${period}; cost 3 1; }, a -> b { cost 5 1; }, b -> a { cost 4 1; }`,
      );
      const report = await mean(model);
      expect([report.min.value, report.max.value, report.min.trace.states.length]).toEqual([
        "3",
        "9/2",
        period,
      ]);
      expect(replay(model, report).replays.map(({ confirmed }) => confirmed)).toEqual([true, true]);
    },
  );

  test("but a fair run that nobody sees needs none", async () => {
    const model = one("int n; byte g;", "a -> a { effect n = (n + 1) % 5000, g = 1 - g; }");
    const { results } = await check(model, [{ kind: "ltl", formula: "G P->g < 2" }], {
      fairWhen: ["P->g == 1"],
      maxStates: 100,
    });
    expect(results).toMatchObject([{ verdict: "holds", states: 2 }]);
  });

  test("and statistics name a fault that the model has", async () => {
    const model = one(
      "byte d, y, v[1], i;",
      "a -> b { effect d = 2, i = 1; }, b -> c { effect y = 6 / d; }, b -> c { effect v[i] = 1; }",
    );
    expect((await stats(model, { deadVariables: true })).firstFault).toEqual(
      (await stats(model)).firstFault,
    );
  });
});

/** Pairs each reachable state with one of the reduced system, and demands the same steps, faults and atoms of both. */
async function bisimulation(count) {
  let smaller = 0;
  await forEachSeed(count, (random, note) => {
    const { text, atoms } = random.chance(0.4)
      ? { text: wildModel(random), atoms: ["y > 0", "P0.s1 && P0->own == 1"] }
      : tameModel(random, { faults: random.chance(0.3) });
    const loaded = loadModel(note(text), { overflow: random.pick(["error", "wrap"]) });
    const { system, stepsFrom } = internalsOf(loaded);
    const observed = atoms
      .filter(() => random.chance(0.5))
      .map((atom) => expressionOf(readFormula(loaded, note(atom)), system.pool));
    const reduction = resetDeadVariables(system, observed);
    if (!reduction) return;
    const nameOf = (transitions) => transitions.map(({ id }) => id).join();
    const view = (state, steps) =>
      JSON.stringify([
        observed.map((test) => isTrueIn(test, state)),
        [...steps].map(([name, next]) => [name, !next]).sort(),
      ]);
    const [initial] = system.initialStates;
    const pairs = new Map([["", [initial, initial]]]);
    for (const [real, reset] of pairs.values()) {
      if (pairs.size > 300) break;
      const realSteps = new Map(
        stepsFrom(real).map(({ transitions, next }) => [nameOf(transitions), next]),
      );
      const resetSteps = new Map(
        actionStepsFrom(system, reduction.actions, reset).map(({ actions, next }) => [
          nameOf(actions.flatMap(({ transitions }) => transitions)),
          next,
        ]),
      );
      if (view(real, realSteps) !== view(reset, resetSteps)) throw new Error("not bisimilar");
      for (const [name, next] of realSteps)
        if (next) pairs.set(`${next} ${resetSteps.get(name)}`, [next, resetSteps.get(name)]);
    }
    const [realCount, resetCount] = [0, 1].map(
      (side) => new Set([...pairs.values()].map((pair) => pair[side].join())).size,
    );
    smaller += resetCount < realCount;
  });
  return smaller;
}

test("random models are bisimilar to their reductions", async () => {
  expect(await bisimulation(500)).toBeGreaterThan(scaled(150));
});

test("mean costs are those of the full graph", async () => {
  await forEachSeed(60, async (random, note) => {
    const text = tameModel(random).text.replace(
      /(s\d -> s\d \{[^}]*)\}/g,
      (_, body) => `${body} cost ${random.between(0, 5)} 1; }`,
    );
    const model = loadModel(note(text), { overflow: "wrap" });
    const [full, reset] = [
      await mean(model, { deadVariables: false, maxStates: 3000 }),
      await mean(model, { maxStates: 3000 }),
    ];
    if (full.complete)
      expect([reset.min?.value, reset.max?.value]).toEqual([full.min?.value, full.max?.value]);
  });
});

describe("the tests bite", () => {
  const { through } = Liveness.prototype;
  const withFlows = (change) =>
    jest.spyOn(Liveness.prototype, "through").mockImplementation(function (flow) {
      return through.call(this, { ...flow, ...change(flow) });
    });
  const withStores = (change) =>
    withFlows(({ stores }) => ({
      stores: stores.map((store) => ({ ...store, ...change(store) })),
    }));

  describe.each([
    [
      "atoms read nothing",
      () => jest.spyOn(Liveness.prototype, "observe").mockImplementation(() => {}),
    ],
    ["guards read nothing", () => withFlows(() => ({ tested: 0n }))],
    ["no store can fault", () => withStores(() => ({ mayFault: false }))],
    [
      "a store overwrites all that it may write",
      () => withStores(({ targets }) => ({ overwrites: targets })),
    ],
  ])("if %s", (_, sabotage) => {
    test("a model is not bisimilar", async () => {
      sabotage();
      await expect(bisimulation(3000 / SCALE)).rejects.toThrow(/not bisimilar/);
    });
  });
});
