// What other tools write, and what they need of ours.

import { check, initialStateOf, loadModel, stateGraph, translate } from "../src/index.js";
import { dveCheck, scratchFiles } from "./support/command.js";
import { refusalOf } from "./support/refusal.js";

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
