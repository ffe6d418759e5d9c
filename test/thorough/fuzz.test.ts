// Every reader gets damaged copies of good input. `SCALE=100` makes a long run of it.

import { readdirSync, readFileSync } from "node:fs";
import { check, expand, InputError, loadModel, replay, stats, translate } from "../../src/index.js";
import { damaged } from "../support/damage.js";
import { randomMacroText } from "../support/random-macros.js";
import { wildModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";

const read = (file) => readFileSync(file, "utf8");
const examples = (ending) =>
  readdirSync("models")
    .filter((name) => name.endsWith(ending))
    .map((name) => read(`models/${name}`));
const WORDS = "/* */ // state process commit property sync const".split(" ");
const LIMITS = { maxStates: 200, threads: 1 };

/** A saved result has no lines, and a file without properties has no place to point at. */
function survives(count, make, use, needsLine = true) {
  return async () => {
    const outcomes = new Set();
    await forEachSeed(count, async (random, note) => {
      const text = note(damaged(random, await make(random), WORDS));
      try {
        await use(text);
        outcomes.add("result");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add("refusal");
        expect(error.message).not.toMatch(/expected.*"…"/);
        expect(error.errors[0]).toMatchObject({
          file: expect.any(String),
          ...(needsLine && { line: expect.any(Number) }),
        });
      }
    });
    expect(outcomes.size).toBe(2);
  };
}

const peterson = loadModel(read("models/peterson.dve"));
const definitions = { text: read("models/peterson.ltl") };
const FORMULAS = [
  "G (P0.waiting -> F P0.critical)",
  '[]<> "flag[turn] & 1" U !X turn + 1 < 2',
  "GF both_inside <-> P1.idle W false",
];

test(
  "models",
  survives(
    300,
    (random) =>
      random.oneOf(
        () => wildModel(random),
        () => random.pick(examples(".dve")),
      ),
    (text) => stats(loadModel(text, { file: "m.dve" }), LIMITS),
  ),
);

test(
  "macro models",
  survives(
    100,
    (random) => random.pick(examples(".mdve")),
    (text) => stats(loadModel(text, { macros: true }), LIMITS),
  ),
);

test("macros", survives(200, randomMacroText, expand));

test(
  "formulas",
  survives(
    300,
    (random) => random.pick(FORMULAS),
    (formula) => check(peterson, [{ kind: "ltl", formula }], { ...LIMITS, definitions }),
  ),
);

test(
  "CTL formulas",
  survives(
    150,
    () => "AG (both_inside -> E[turn == 0 U AX EF P0.idle])",
    (formula) => check(peterson, [{ kind: "ctl", formula }], { ...LIMITS, definitions }),
  ),
);

test(
  "files of properties",
  survives(
    60,
    () => definitions.text,
    (text) => check(peterson, [{ kind: "ltl-file", text, file: "p.ltl" }], LIMITS),
    false,
  ),
);

test(
  "automata",
  survives(
    300,
    (random) =>
      translate(random.pick(["G F turn && G F both_inside", "turn U X both_inside"]), {
        format: "hoa",
        stage: random.pick(["buchi", "generalized"]),
      }).text,
    (text) => check(peterson, [{ kind: "hoa", text }], { ...LIMITS, definitions }),
  ),
);

test(
  "saved results",
  survives(
    400,
    () => read("test/saved/format-1.json"),
    (text) => replay(loadModel(read("test/saved/format-1.dve")), { text }),
    false,
  ),
);
