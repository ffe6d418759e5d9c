// What other tools write, and what they need of ours.

import { check, initialStateOf, loadModel, stateGraph, translate } from "../../../src/index.js";
import { dveCheck, scratchFiles } from "../../support/command.js";

const file = scratchFiles();
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test("an array without an index is its element 0", () => {
  const model = loadModel(`byte a[2] = {1, 5};
    process P { state s, t; init s; trans s -> t { guard a == 1; effect a = a + 2; }; } system async;`);
  expect(new Set(codesOf(model))).toEqual(new Set(["bare-array"]));
  expect(initialStateOf(model).successors()[0].next.values.a).toEqual([3, 5]);
});

test("P.x is a variable in guards and in the simulator too", () => {
  const start = initialStateOf(
    loadModel(`process P { byte x = 2, a[2] = {0, 7}; state s; init s; }
      process Q { state s, t; init s; trans s -> t { guard P.x == 2 and P.a[1] == 7; }; } system async;`),
  );
  expect([start.successors().length, start.evaluate("P.x + P.s")]).toEqual([1, 3]);
});

describe("HOA", () => {
  const flip = loadModel(
    "byte x; process P { state s; init s; trans s -> s { effect x = 1 - x; }; } system async;",
  );
  const good = translate("G F x", { format: "hoa" }).text;

  test("--ABORT-- drops one automaton, wherever it stands", async () => {
    const words = good.match(/"[^"]*"|\S+/g);
    for (let length = 0; length < words.length; length++) {
      const text = `${words.slice(0, length).join(" ")} --ABORT-- ${good}`;
      expect(await check(flip, [{ kind: "hoa", text }])).toMatchObject({
        warnings: [{ message: expect.stringContaining("gave up") }],
        results: [{ verdict: "violated" }],
      });
    }
    await expect(check(flip, [{ kind: "hoa", text: "HOA: v1 --ABORT--" }])).rejects.toThrow(
      "gave up",
    );
  });

  test("version 1.1 may deny a property", async () => {
    const text = good.replace("v1", "v1.1").replace("state-acc", "!weak state-acc !very-weak");
    expect((await check(flip, [{ kind: "hoa", text }])).results[0].verdict).toBe("violated");
  });

  test.each([
    ["p U q", false],
    ["G F p", true],
  ])("%s declares universal branching only if it has some", (formula, branches) => {
    const { text } = translate(formula, { format: "hoa", stage: "alternating" });
    expect(text.includes("univ-branch")).toBe(branches);
  });
});

test("an edge of a graph has its message, cost and time", async () => {
  const text = `channel {byte} c[1]; byte n = 1, got;
    process P { state s; init s; trans s -> s { guard n < 3; sync c!n; effect n = n + 1; cost 3 2; time 4; }, s -> s { sync c?got; }; }
    system async;`;
  const { stdout } = dveCheck("graph", file("costs.dve", text), "--format", "aut");
  expect(stdout.match(/".*"/g)).toEqual(
    [
      "!1; cost 3/2; time 4",
      "?1; cost 0; time 1",
      "!2; cost 3/2; time 4",
      "?2; cost 0; time 1",
    ].map((label) => `"P: s -> s c${label}"`),
  );
  expect((await stateGraph(loadModel(text))).edgesFrom(0)[0].step).toMatchObject({
    message: [1],
    cost: "3/2",
    time: 4,
  });
});

test("a state of over 16,384 characters can be drawn", () => {
  const model = file(
    "wide.dve",
    "byte a[7000]; process P { state s; init s; trans s -> s { guard a[0]; }; } system async;",
  );
  const strings = dveCheck("graph", model).stdout.match(/"[^"]*"/g);
  expect(Math.max(...strings.map(({ length }) => length))).toBeLessThan(16_384);
  expect(strings.join("").match(/0/g).length).toBeGreaterThanOrEqual(7000);
});

test("a negative number in CSV stays a number", () => {
  const model = file(
    "low.dve",
    "const int N = 0, M = 0; process P { state s; init s; } system async;",
  );
  expect(dveCheck("stats", model, "-DN=-1", "-DM=-1+2", "--csv").stdout).toContain(",-1,'-1+2,");
});
