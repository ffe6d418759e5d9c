// Corners of the lowering that random models seldom come to. Each verdict is worked out from the manual.

import { check, loadModel } from "../../../src/index.js";

const verdictOf = async (text, formula, loading = {}) =>
  (await check(loadModel(text, loading), [{ kind: "ltl", formula }])).results[0].verdict;

/** One step with an effect, and then any of some other transitions. */
const once = (globals, effect, later = "") =>
  `${globals} byte u; process P { state a, b; init a; trans a -> b { effect ${effect}; } ${later} } system async;`;
const DIGITS = "take: b -> b { sync c?v; effect u = 10 * u + v; }";

test.each([
  [
    "a let outlives a store to its element",
    once(
      "byte a[2]; 0..1 i;",
      "let k = a[i], a[0] = 9, u = k + 1",
      "turn: b -> b { effect i = 1 - i; }",
    ),
    1,
  ],
  [
    "a store by an unknown index replaces a known one",
    once(
      "byte a[2]; 0..1 i;",
      "let k = u + 1, a[0] = k, a[i] = 2, u = a[0]",
      "turn: b -> b { effect i = 1 - i; }",
    ),
    2,
  ],
  ["statements send in order", once("channel {byte} c[2]; byte v;", "c!1, c!2", DIGITS), 12],
  [
    "a statement casts what it sends",
    once("channel {byte} c[1]; byte v;", "c!(256 + 7)", DIGITS),
    7,
  ],
  [
    "a full lossy channel drops a message",
    once("lossy channel {byte} c[1];", "c!1, c!2, u = len(c)"),
    1,
  ],
  ["a range may have one value", once("", "u = sum (i : 2..2) i"), 2],
  [
    "a pattern may take one field from a bound message",
    once(
      "type R = record { 0..3 x; 0..3 y; }; channel {R} c[2];",
      "c!R{x: 1, y: 2}, c!R{x: 1, y: 3}",
      "take(m : c): b -> b { sync c?R{x: m.x, y: 3}; effect u = 9; }",
    ),
    0,
  ],
])("%s", async (_, model, value) =>
  expect(await verdictOf(model, `F G u == ${value}`)).toBe("holds"),
);

test.each([
  ["byte", "error", "fault"],
  ["byte", "wrap", "holds"],
  ["0..255", "wrap", "fault"],
])("300 as a parameter of the type %s, with overflow %s: %s", async (type, overflow, verdict) =>
  expect(
    await verdictOf(
      once(`int n = 300; expression same(b : ${type}) { b }`, "u = same(n) % 100"),
      "F u == 44",
      { overflow },
    ),
  ).toBe(verdict),
);

describe("in lockstep", () => {
  const together = (one, other) =>
    `byte x, y, a[2]; 0..1 i; process P { trans p: { effect if (y == 0) { ${one} }; } } process Q { trans q: { effect ${other}; } } system sync;`;

  test.each([
    ["x = 1", "x = 2"],
    ["a[0] = 1", "a[i] = 2"],
    ["for (k : 0..1) { a[k] = 1 }", "a[1] = 2"],
  ])("%s under a condition is refused beside %s", (one, other) =>
    expect(() => loadModel(together(one, other))).toThrow("cannot do so under a condition"),
  );

  test.each([
    ["a[0] = 1", "a[1] = 2"],
    ["a[i] = 1", "x = 2"],
  ])("%s under a condition may stand beside %s", async (one, other) =>
    expect(await verdictOf(together(one, other), "X a[0] == 1")).toBe("holds"),
  );
});

test("one process with a cost gives every step of a trace its cost", async () => {
  const model = loadModel(
    "process P { state a, b; init a; trans a -> b { cost 3 1; } } process Q {} system async;",
  );
  expect((await check(model)).results[0].trace.steps[0].cost).toBe("3");
});
