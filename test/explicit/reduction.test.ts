import { jest } from "@jest/globals";
import { internalsOf } from "../../src/api/input/models.js";
import { isStutterInvariant } from "../../src/automata/stuttering.js";
import { translateFormula } from "../../src/automata/translate.js";
import { programOf } from "../../src/explicit/compiler/program.js";
import { Rests } from "../../src/explicit/reduction/rests.js";
import { Savings } from "../../src/explicit/reduction/savings.js";
import { StubbornSets } from "../../src/explicit/reduction/stubborn-sets.js";
import { check, compareReduction, loadModel, stats } from "../../src/index.js";
import { parseUnresolved } from "../../src/languages/dve/unresolved-atoms.js";
import { holdsOnLasso } from "../../src/logic/lasso.js";
import { rangesOf } from "../../src/model/ranges.js";
import { Diagnostics } from "../../src/text/diagnostics.js";
import { wholeText } from "../../src/text/source.js";
import { randomFormula } from "../support/random-formula.js";
import { sparseModel, tameModel, wildModel } from "../support/random-model.js";
import { forEachSeed, scaled } from "../support/random.js";
import { differential, randomProblem } from "../support/reduction.js";
import { explicitGraph } from "../support/reference.js";
import { withSwitch } from "../support/switches.js";
import { randomLasso } from "../support/words.js";

withSwitch("NO_PRESEARCH");

afterEach(() => jest.restoreAllMocks());

async function selfCheck(count, draw?) {
  let verified = 0;
  await forEachSeed(count, async (random, note) => {
    const { model, properties, options } = randomProblem(random, note, draw);
    if (!(await stats(model, { maxStates: 300 })).complete) return;
    const { rows } = await compareReduction(model, properties, { ...options, selfCheck: true });
    for (const row of rows) verified += row.verifiedAmpleSets ?? 0;
  });
  return verified;
}

test("reduced and full searches agree on random models", async () => {
  expect(await differential(250)).toBeGreaterThan(scaled(150));
});

test("the ample sets of random models meet C0 to C3 on the full graph", async () => {
  expect(await selfCheck(250)).toBeGreaterThan(scaled(2000));
});

test("so do those of models that use the whole language", async () => {
  await forEachSeed(150, async (random, note) => {
    const model = loadModel(note(wildModel(random)), { overflow: random.pick(["error", "wrap"]) });
    if (!(await stats(model, { maxStates: 300 })).complete) return;
    const { rows } = await compareReduction(model, [], { selfCheck: true });
    expect(rows[0].reduced.deadlocks).toBe(rows[0].full.deadlocks);
  });
});

test("and those of models whose conflicts form chains and separate groups", async () => {
  expect(await selfCheck(100, sparseModel)).toBeGreaterThan(scaled(2000));
});

test("every reachable state is within the bounds that reduction assumes", async () => {
  await forEachSeed(150, (random, note) => {
    const loaded = loadModel(note(wildModel(random)), { overflow: random.pick(["error", "wrap"]) });
    const { system: model } = internalsOf(loaded);
    const program = programOf(model);
    const ranges = rangesOf(model, program.actions);
    const scalars = model.variables.filter(({ isArray }) => !isArray);
    for (const action of program.actions) {
      const bounds = ranges.atSourceOf(action);
      action.allowed = bounds && scalars.map((variable) => bounds.ofScalar(variable));
    }
    const outside = (explicitGraph(loaded, 200) ?? []).flatMap(({ state }) =>
      program.actions.filter(
        ({ transitions, allowed }) =>
          transitions.every(
            ({ process, from }) => state[model.processes[process].location.slot] === from,
          ) &&
          !allowed?.every(
            ({ min, max }, i) => min <= state[scalars[i].slot] && state[scalars[i].slot] <= max,
          ),
      ),
    );
    expect(outside).toEqual([]);
  });
});

describe("what is found independent", () => {
  const two = (globals, first, second = first) =>
    loadModel(`${globals}
      process P { byte i; state a, b, c; init a; trans ${first}; }
      process Q { byte i; state a, b, c; init a; trans ${second}; }
      system async;`);
  const sizes = async (model, properties, options) => {
    const [{ full, reduced }] = (
      await compareReduction(model, properties, { ...options, selfCheck: true })
    ).rows;
    return [full.states, reduced.states];
  };

  test.each([
    [
      "different elements",
      "byte v[2];",
      "a -> b { effect v[0] = 1; }",
      "a -> b { effect v[1] = 2; }",
      [4, 3],
    ],
    [
      "additions",
      "int n;",
      "a -> b { guard n < 30000; effect n = n + 1; }",
      "a -> b { guard i == 0; effect n = n + 0; }",
      [4, 3],
    ],
    ["stores of one constant", "byte x;", "a -> b { effect x = 1; }", undefined, [4, 3]],
    [
      "a write that keeps a guard true",
      "byte x = 1;",
      "a -> b { effect x = 2; }",
      "a -> b { guard x > 0; }",
      [4, 3],
    ],
    [
      "a location that is past",
      "byte x;",
      "a -> b { effect x = 1; }, c -> a { effect x = 2; }",
      "a -> b { effect x = 1; }",
      [4, 3],
    ],
    [
      "a send and a receive",
      "channel {byte} q[2];",
      "a -> b { sync q!1; }, b -> c { sync q!2; }",
      "a -> b { sync q?i; }",
      [5, 4],
    ],
  ])("%s", async (_, globals, first, second, expected) => {
    expect(await sizes(two(globals, first, second))).toEqual(expected);
  });

  test("additions that wrap round", async () => {
    const process = (name) =>
      `process ${name} { state a, b; init a; trans a -> b { effect n = n + 200; }; }`;
    expect(
      await sizes(
        loadModel(`byte n; ${process("P")} ${process("Q")} system async;`, { overflow: "wrap" }),
      ),
    ).toEqual([4, 3]);
  });

  test("elements at local indexes that have drawn apart", async () => {
    const climber = (value) => `a -> a { guard i < 3; effect v[i] = ${value}, i = i + 1; }`;
    const [full, reduced] = await sizes(two("byte v[3];", climber(1), climber(2)));
    expect(reduced).toBeLessThan(full);
  });

  test("a step that can only count against the property", async () => {
    const model = two("", "a -> b {}");
    expect(
      await sizes(model, [{ kind: "invariant", formula: "!(P.b && Q.b && P->i == 1)" }]),
    ).toEqual([4, 3]);
    expect(
      await sizes(model, [{ kind: "invariant", formula: "P.b + Q.b + P->i != 3 - P.a - Q.a" }]),
    ).toEqual([4, 4]);
  });

  test("but not, to the textbook's method, the halves of a rendezvous", async () => {
    const pair = (n) => `process S${n} { state a, b; init a; trans a -> b { sync c${n}!; }; }
      process R${n} { state a, b; init a; trans a -> b { sync c${n}?; }; }`;
    const model = loadModel(`channel c0, c1; ${pair(0)} ${pair(1)} system async;`);
    expect([await sizes(model), await sizes(model, [], { reduction: "process" })]).toEqual([
      [4, 3],
      [4, 4],
    ]);
  });
});

test("a reduced search counts the steps that it keeps", async () => {
  const fork = (name) => `process ${name} { state a, b, c; init a; trans a -> b {}, a -> c {}; }`;
  const model = loadModel(`${["P", "Q", "R"].map(fork).join("\n")} system async;`);
  // One process after another: a binary tree of depth three.
  expect(await stats(model, { reduction: "stubborn" })).toMatchObject({
    states: 15,
    transitions: 14,
  });
});

test("a fault is not put off for ever by a process that spins", async () => {
  const model = loadModel(`byte a[1];
    process Spin { state s, t; init s; trans s -> t {}, t -> s {}; }
    process Late { byte i; state s, t; init s; trans s -> t { effect i = 1; }, t -> t { guard a[i] == 7; }; }
    system async;`);
  const properties = [
    { kind: "deadlock" },
    { kind: "invariant", formula: "true" },
    { kind: "ltl", formula: "G a[0] == 0" },
  ];
  expect((await check(model, properties)).results.map(({ verdict }) => verdict)).toEqual([
    "fault",
    "fault",
    "fault",
  ]);
  expect((await stats(model, { reduction: "stubborn" })).faults).toBeGreaterThan(0);
});

test("the way to a fault has no steps that only reduction put first", async () => {
  const model = loadModel(`byte x;
    process Aside { state a, b, c; init a; trans a -> b {}, b -> c {}; }
    process P { state s, t, u; init s; trans s -> t {}, t -> u { effect x = 1 / x; }, t -> s {}; }
    system async;`);
  const [{ verdict, reduced, trace }] = (await check(model, [{ kind: "deadlock" }])).results;
  expect([verdict, reduced, trace.states.length]).toEqual(["fault", true, 2]);
});

test("a set that rests on a guard that may fault is not reused where that guard is true", async () => {
  const model = loadModel(`
    process P { byte i, j, a[2] = {0, 1}; state s, t, aside; init s; trans
      s -> t {}, s -> aside { guard a[i + j] == 1; },
      t -> s { guard i + j == 0; effect i = 1; }, t -> s { guard i == 1; effect i = 0, j = 1; }; }
    process Q { state u, v, w; init u; trans u -> v {}, u -> w {}; }
    system async;`);
  expect((await stats(model, { reduction: "stubborn" })).deadlocks).toBe(6);
});

describe("stuttering", () => {
  test("a formula that passes the test cannot tell a word from one with letters repeated", async () => {
    let passed = 0;
    await forEachSeed(1000, (random, note) => {
      const formula = parseUnresolved(
        wholeText(
          "formula",
          note(randomFormula(random, ["p", "q"], random.between(1, 5))),
          new Diagnostics(),
        ),
      );
      if (!isStutterInvariant(translateFormula(formula).buchi)) return;
      passed++;
      for (let i = 0; i < 20; i++) {
        const word = randomLasso(random);
        const positions = random
          .list(word.length, word.length, (at) => random.list(1, 3, () => at))
          .flat();
        const longer = { length: positions.length, loop: positions.indexOf(word.loop) };
        const holds = holdsOnLasso(formula, word, word.isTrueAt);
        expect(
          holdsOnLasso(formula, longer, (atom, at) => word.isTrueAt(atom, positions[at])),
        ).toBe(holds);
      }
    });
    expect(passed).toBeGreaterThan(scaled(400));
  });

  const system = `byte x;
    process Quiet { state a, b; init a; trans a -> b {}; }
    process Loud { state a, b; init a; trans a -> b { effect x = 1; }; }`;
  const claimed = (edges) =>
    loadModel(
      `${system} process N { state u, v, w; init u; accept w; trans ${edges}; } system async property N;`,
    );

  test("a property process is reduced only if it cannot count steps", async () => {
    const [eventually] = (
      await check(claimed("u -> u {}, u -> w { guard x; }, w -> w { guard x; }"))
    ).results;
    expect(eventually).toMatchObject({ verdict: "violated", reduced: true });
    const [counting] = (await check(claimed("u -> v {}, v -> w { guard x; }, w -> w {}"))).results;
    expect(counting).toMatchObject({
      verdict: "violated",
      reduced: false,
      whyNotReduced: "the automaton may count steps",
    });
  });

  test("nor if it accepts only on the way through a repeated letter", async () => {
    // Two letters in a row with x == 0, again and again.
    const edges = "u -> u {}, u -> w { guard !x; }, w -> u { guard !x; }, w -> w { guard !x; }";
    expect((await check(claimed(edges))).results[0].reduced).toBe(false);
  });

  test("the user may vouch for a formula", async () => {
    const model = loadModel(`${system} system async;`);
    const isReduced = async (options) =>
      (await check(model, [{ kind: "ltl", formula: "X x == 0" }], options)).results[0].reduced;
    expect([await isReduced({}), await isReduced({ assumeStutterInvariant: true })]).toEqual([
      false,
      true,
    ]);
  });
});

test("many actions do not use up the budget before reduction has begun", async () => {
  // Each node greets its neighbour through a relay, and has ports to all others that it never uses.
  const ids = [...Array(20).keys()];
  const each = (text, separator = "\n") => ids.map(text).join(separator);
  const model = loadModel(`byte next[20] = {${each((i) => (i + 1) % ids.length, ", ")}};
    channel ${each((i) => `in${i}, out${i}`, ", ")};
    ${each(
      (i) => `process Node${i} { state ready, sent, done; init ready; trans
      ${each((j) => `ready -> sent { guard next[${i}] == ${j}; sync in${j}!; }`, ",")},
      ${each((j) => `sent -> done { guard ${i} == ${j}; sync out${j}?; }`, ",")}; }
      process Relay${i} { state empty, full; init empty; trans empty -> full { sync in${i}?; }, full -> empty { sync out${i}!; }; }`,
    )}
    system async;`);
  const { complete, deadlocks } = await stats(model, { reduction: "stubborn", maxStates: 1000 });
  expect([complete, deadlocks]).toEqual([true, 1]);
});

test("the textbook's sets are found even where no stubborn set is", async () => {
  await forEachSeed(60, async (random, note) => {
    const model = loadModel(note(tameModel(random).text));
    jest.spyOn(StubbornSets.prototype, "find").mockReturnValue(undefined);
    const [stubborn, textbook] = [
      await stats(model, { reduction: "stubborn", maxStates: 3000 }),
      await stats(model, { reduction: "process", maxStates: 3000 }),
    ];
    expect(stubborn.states).toBe(textbook.states);
  });
});

test("reduction backs off where it drops nothing, and tries again later", () => {
  const rests = new Rests(2);
  const looked = [];
  for (let state = 0; state < 1_000_000; state++) {
    looked.push(state);
    state += rests.after({ states: 1, steps: 4, dropped: 0, tests: 0 });
  }
  expect(looked.length).toBeLessThan(100_000);
  expect(looked.at(-1)).toBeGreaterThan(400_000);
});

test("an explanation names the variable, the channel and the atom in the way", async () => {
  const model = loadModel(`byte x; channel c;
    process A { state s; init s; trans s -> s { effect x = 1 - x; }; }
    process B { state s, t; init s; trans s -> t { guard x; }, t -> s { sync c!; }; }
    process C { state s, t; init s; trans s -> t {}, t -> s {}, s -> s { sync c?; }; }
    system async;`);
  const [{ obstacles }] = (
    await compareReduction(
      model,
      [{ kind: "invariant", formula: "x + B.s + C.s != 2 * x + B.t + C.t + 3 * x * x" }],
      { explain: true },
    )
  ).rows;
  expect(
    obstacles.map(({ kind, name, processes }) => [
      kind,
      kind === "atom" ? "" : name,
      processes.join(""),
    ]),
  ).toEqual(
    expect.arrayContaining([
      ["variable", "x", "AB"],
      ["channel", "c", "BC"],
      ["atom", "", "AC"],
    ]),
  );
});

test.each([0, 0.25, 1])(
  "it is noticed that a share of %d of the dropped successors is never stored",
  (share) => {
    const savings = new Savings({ find: ([number]) => (number % 4 < 4 * share ? undefined : 0) });
    let samples = 0;
    let measured;
    while ((measured = savings.count(1)) === undefined)
      if (savings.wantsSample) savings.sample(Int32Array.of(samples++));
    expect(measured).toBe(share);
  },
);

test("a fault that a claim meets only after so many steps is not reduced away", async () => {
  const toBad = [..."qrst"].map((from) => `${from} -> bad { guard z == 2; }`);
  const model = loadModel(`byte z = 1;
    process P { state a, b; init a; trans a -> b {}; }
    process Q { state a, b; init a; trans a -> b { effect z = 0; }; }
    process W { state q, r, s, t, bad; init q; accept bad; trans
      q -> r {}, r -> s {}, r -> t { guard 1 / z == 1; }, s -> s {}, t -> t {}, ${toBad}, bad -> bad {}; }
    system async property W;`);
  expect((await check(model)).results[0].verdict).toBe("fault");
});
