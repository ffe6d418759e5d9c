import { check, loadModel, stats } from "../../src/index.js";

const SYMBOLIC = { engine: "symbolic" };

/** Each takes the left fork and then the right one. */
function philosophers(count) {
  const one = (i) => `process P${i} { state think, one, eat; init think; trans
    think -> one { guard fork[${i}] == 0; effect fork[${i}] = 1; },
    one -> eat { guard fork[${(i + 1) % count}] == 0; effect fork[${(i + 1) % count}] = 1; },
    eat -> think { effect fork[${i}] = 0, fork[${(i + 1) % count}] = 0; }; }`;
  return loadModel(
    `byte fork[${count}]; ${Array.from({ length: count }, (_, i) => one(i)).join("\n")} system async;`,
  );
}

function switches(count, before = "", after = "") {
  const one = (i) => `process P${i} { state off, on; init off; trans off -> on {}, on -> off {}; }`;
  return loadModel(
    `${before} ${Array.from({ length: count }, (_, i) => one(i)).join("\n")} ${after} system async;`,
  );
}

const counter = (limit, type = "int") =>
  loadModel(
    `${type} n; process P { state s; init s; trans s -> s { guard n != ${limit}; effect n = n + ${Math.sign(limit)}; }; } system async;`,
  );

test("counts beyond 2^53 are exact", async () => {
  expect(await stats(switches(70), SYMBOLIC)).toMatchObject({
    exactStates: `${2n ** 70n}`,
    exact: { transitions: `${70n * 2n ** 70n}` },
    deadlocks: 0,
    levels: null,
  });
});

test("a deadlock among 10^22 states comes with its trace", async () => {
  const [{ verdict, trace }] = (await check(philosophers(60), [{ kind: "deadlock" }], SYMBOLIC))
    .results;
  expect(verdict).toBe("violated");
  expect(trace.steps).toHaveLength(60);
});

test("a model with thousands of bits does not overflow the stack", async () => {
  const model = loadModel(`byte a[1900]; process P { state s, t; init s;
    trans s -> t { effect ${Array.from({ length: 1900 }, (_, i) => `a[${i}] = 1`)}; }, t -> t { guard a[0] == a[1899]; }; } system async;`);
  const { results } = await check(
    model,
    [{ kind: "ctl", formula: "AF AG (a[0] + a[1899] == 2)" }],
    { ...SYMBOLIC, deadVariables: false },
  );
  expect(results[0].verdict).toBe("holds");
});

const TOO_WIDE = `byte a[17000], b[17000]; int i; process P { state s; init s;
  trans s -> s { guard i >= 0 && i < 17000; effect a[i] = 1, b[i] = 1, i = i + 1; }; } system async;`;

test("one with more than there is room for is refused", async () => {
  await expect(stats(loadModel(TOO_WIDE), SYMBOLIC)).rejects.toThrow(
    /the variables take 340\d\d bits/,
  );
});

test.each([300, -300, 5000])(
  "a counter that runs to %d gets codes for all its values",
  async (limit) => {
    expect(await stats(counter(limit), SYMBOLIC)).toMatchObject({
      states: Math.abs(limit) + 1,
      deadlocks: 1,
      faults: 0,
    });
  },
);

test("widening some counters leaves the other variables narrow", async () => {
  const names = ["a", "b", "c", "d", "e", "f", "g"];
  const counting = names.map(
    (name, i) =>
      `s -> s { guard ${name} < 70 && ${i > 0 ? `${names[i - 1]} == 70` : "1"}; effect ${name} = ${name} + 1; }`,
  );
  const model =
    loadModel(`int ${names}, wide[130], i; process P { state s; init s; trans ${counting},
s -> s { guard g == 70 && i < 130; effect wide[i] = g - 69 + wide[i], i = i + 1; }; } system async;`);
  expect(await stats(model, SYMBOLIC)).toMatchObject({ states: 1 + 7 * 70 + 130 });
});

test("a value that does not fit is a fault, and not a missing code", async () => {
  const report = await stats(counter(300, "byte"), SYMBOLIC);
  expect(report).toMatchObject({ states: 256, faults: 1, deadlocks: 0 });
  expect(report.firstFault.message).toContain("value 256 is outside 0..255");
});

test("products of wide variables are learnt from the values that occur", async () => {
  const model = loadModel(`int x = 2, y = 3; process P { state s; init s; trans
    s -> s { effect x = (x * y + 1) % 1009; }, s -> s { guard y < 40; effect y = y * 3 - x % 2; }; } system async;`);
  const [{ states, transitions }, found] = [await stats(model), await stats(model, SYMBOLIC)];
  expect(found).toMatchObject({ states, transitions });
});

test("a limit on the states leaves the verdict unknown", async () => {
  const { results } = await check(switches(30), [{ kind: "deadlock" }], {
    ...SYMBOLIC,
    maxStates: 1000,
  });
  expect(results[0]).toMatchObject({
    verdict: "unknown",
    reason: { message: "the limit of 1000 states was reached" },
  });
});

test("an interrupted search says neither holds nor a count", async () => {
  const options = { ...SYMBOLIC, signal: AbortSignal.abort() };
  expect((await check(switches(30), [{ kind: "deadlock" }], options)).results[0].verdict).toBe(
    "unknown",
  );
  expect(await stats(switches(30), options)).toMatchObject({ complete: false, deadlocks: NaN });
});

describe("a race", () => {
  const RACE = { engine: "race" };

  test("is won by the symbolic engine where enumeration cannot end", async () => {
    expect(await stats(switches(50), RACE)).toMatchObject({
      exactStates: `${2 ** 50}`,
      wonBy: "symbolic",
    });
    const properties = [{ kind: "deadlock" }, { kind: "ctl", formula: "AG EF P7.on" }];
    const { results } = await check(switches(50), properties, { ...RACE, reduction: "none" });
    expect(results).toMatchObject([
      { verdict: "holds", wonBy: "symbolic" },
      { verdict: "holds", wonBy: "symbolic" },
    ]);
  });

  test("is won by the explicit engine where the other is slow, for each property in turn", async () => {
    const model = loadModel(
      `byte a[600], i; process P { state s; init s; trans s -> s { guard i < 200; effect a[i] = i, a[i + 200] = i, a[i + 400] = i, i = i + 1; }; } system async;`,
    );
    const properties = ["i <= 200", "a[7] == 0"].map((formula) => ({ kind: "invariant", formula }));
    const { results } = await check(model, properties, { ...RACE, deadVariables: false });
    expect(results).toMatchObject([
      { verdict: "holds", wonBy: "explicit" },
      { verdict: "violated", wonBy: "explicit", property: "a[7] == 0" },
    ]);
    expect(results[1].trace.steps).toHaveLength(8);
  });

  test("has no winner if a limit stops both", async () => {
    const report = await stats(switches(30), { ...RACE, maxStates: 1000 });
    expect([report.complete, report.wonBy]).toEqual([false, undefined]);
  });

  test("is left to one engine, with a warning, if the other cannot answer", async () => {
    const { graph, warnings } = await stats(switches(3), { ...RACE, graph: true });
    expect(graph.sccs).toBe(1);
    expect(warnings).toMatchObject([
      { code: "idle-option", message: expect.stringContaining("there is no race") },
    ]);
  });
});

describe("the engine auto", () => {
  const AUTO = { engine: "auto" };
  const RETURNS = { kind: "ctl", formula: "AG EF P0.on" };

  test("answers a small model as the explicit engine does", async () => {
    const [auto, explicit] = await Promise.all(
      [AUTO, {}].map(async (options) => (await check(philosophers(4), [], options)).results[0]),
    );
    expect({ ...auto, seconds: 0 }).toEqual({ ...explicit, seconds: 0 });
  });

  test("lets the symbolic engine join, which then counts the transitions too", async () => {
    const { results, warnings } = await check(switches(40), [RETURNS], AUTO);
    expect(results).toMatchObject([
      { verdict: "holds", wonBy: "symbolic", states: 2 ** 40, transitions: 40 * 2 ** 40 },
    ]);
    expect(warnings).toEqual([]);
  });

  test("leaves all the memory to the symbolic engine once the other has run out", async () => {
    const maxMemory = process.memoryUsage.rss() + 2 ** 27;
    const { results } = await check(switches(40), [RETURNS], { ...AUTO, maxMemory });
    expect(results).toMatchObject([{ verdict: "holds", wonBy: "symbolic" }]);
  });

  test("passes over a property that cannot be read, on both threads", async () => {
    const properties = [{ kind: "invariant", formula: "nobody" }, RETURNS];
    const { results } = await check(switches(40), properties, { ...AUTO, onErrors: () => {} });
    expect(results).toMatchObject([{ kind: "ctl", wonBy: "symbolic" }]);
  });

  test.each([{ store: "compact" }, { reduction: "none" }, { threads: 2 }])(
    "leaves the check to the explicit engine under %j",
    async (option) => {
      const signal = AbortSignal.timeout(1800);
      const { results, warnings } = await check(switches(40), [RETURNS], {
        ...AUTO,
        ...option,
        signal,
      });
      expect([results[0].verdict, results[0].wonBy, warnings]).toEqual(["unknown", undefined, []]);
    },
  );
});

test("two stores to one variable in a joint step are a fault", async () => {
  const process = (name, value) =>
    `process ${name} { state s; init s; trans s -> s { effect x = ${value}; }; }`;
  const model = loadModel(`byte x; ${process("P", 1)} ${process("Q", 2)} system sync;`);
  expect((await check(model, [], SYMBOLIC)).results[0].verdict).toBe("fault");
});

test.each([3, 4, 5])(
  "an accepting cycle may go through %d states of a claim, none of which waits",
  async (count) => {
    const phases = [...Array(count).keys()];
    const model = loadModel(`byte n;
    process P { state s; init s; trans s -> s { effect n = (n + 1) % ${count}; }; }
    process Claim { state ${phases.map((i) => `q${i}`)}; init q0; accept q0;
      trans ${phases.map((i) => `q${i} -> q${(i + 1) % count} { guard n == ${i}; }`)}; }
    system async property Claim;`);
    const [{ verdict, trace }] = (await check(model, [], SYMBOLIC)).results;
    expect([verdict, trace.states.length]).toEqual(["violated", count]);
  },
);
