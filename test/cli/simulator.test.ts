import { spawnSync } from "node:child_process";
import { initialStateOf, loadModel } from "../../src/index.js";
import { COMMAND, dveCheck, dveCheckJson, scratchFiles } from "../support/command.js";
import { wildModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";

const file = scratchFiles();
const converse = (words, ...lines) =>
  spawnSync(process.execPath, [COMMAND, "simulate", ...words], {
    input: lines.join("\n"),
    encoding: "utf8",
  }).stdout;
const model = file(
  "gate.dve",
  `byte x; channel c; channel {byte} q[1];
process P { state a, b; init a; commit b; trans
  a -> b { effect x = x + 2; },
  a -> a { guard x >= 0 and x > 5; },
  a -> a { sync c!; },
  a -> a { sync q?x; },
  b -> a { sync q!x; }; }
process Q { state u; init u; trans
  u -> u { guard x == 9; sync c?; }; }
system async;`,
);

test("one can step, look, ask why, and go back", () => {
  const text = converse(
    [model],
    "why",
    "1",
    "p x * 3",
    "why Q",
    "print y",
    "back",
    "7",
    "quit",
    "1",
  );
  for (const part of [
    "(line 4): `x > 5` is false, since x = 0",
    "(line 5): nobody can receive on c (line 9: `x == 9` is false, since x = 0)",
    "(line 6): the buffered channel q is empty",
    "after 1 step: x = 2, P.b, Q.u, q = []",
    "x * 3 = 6",
    "P is at the committed location b, and Q is at none",
    'named "y"',
    "there is no step 7",
  ])
    expect(text).toContain(part);
  expect(text.match(/initial state:|after 1 step/g)).toEqual([
    "initial state:",
    "after 1 step",
    "initial state:",
  ]);
});

test("every transition that takes part in no step has a reason", () =>
  forEachSeed(60, (random, note) => {
    let state = initialStateOf(loadModel(note(wildModel(random))));
    for (let i = 0; i < 10 && state; i++) {
      for (const { whyDisabled = "enabled" } of state.transitions())
        expect(whyDisabled).not.toMatch(/undefined|and {2}cannot/);
      state = random.pick(state.successors())?.next;
    }
  }));

test("a saved lasso can be followed round its loop, left, and taken up again", () => {
  const saved = dveCheck("models/peterson.dve", "--ltl", "G F P0.critical", "--json").stdout;
  const { trace } = JSON.parse(saved).results[0];
  const words = ["models/peterson.dve", "--trace", file("saved.json", saved)];
  expect(
    converse(words, `next ${trace.steps.length}`).match(/loop of the saved trace begins here/g),
  ).toHaveLength(trace.loop === 0 ? 2 : 1);
  expect(converse(words, "1", "back", "next").match(/off the saved trace|took P\d/g)).toEqual([
    "took P0",
    "off the saved trace",
    "took P1",
  ]);
});

test("a random run depends on its seed alone", () => {
  const [first, again, other] = [7, 7, 8].map((seed) =>
    dveCheckJson("simulate", "models/peterson.dve", "--random", "30", "--seed", `${seed}`),
  );
  expect(first).toEqual(again);
  expect(first.trace.steps).toHaveLength(30);
  expect(other.trace).not.toEqual(first.trace);
});
