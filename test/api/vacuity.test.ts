import { check, loadModel } from "../../src/index.js";
import { literalsOf } from "../../src/logic/formula.js";
import { folded, strengthened, withoutEquivalences } from "../../src/logic/vacuity/occurrences.js";
import { dveCheck } from "../support/command.js";
import { holdsByFixpoints, randomCtl } from "../support/ctl.js";
import { randomFormula } from "../support/random-formula.js";
import { tameModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph, holdsByTableau, readFormula } from "../support/reference.js";

const ask = async (model, kind, formula, options?) =>
  (await check(model, [{ kind, formula }], { vacuity: true, ...options })).results[0];

test.each([
  ["ltl", randomFormula, holdsByTableau],
  ["ctl", randomCtl, holdsByFixpoints],
])("in %s, vacuity agrees with trying every replacement", async (kind, randomText, holdsIn) => {
  const seen = new Set();
  await forEachSeed(220, async (random, note) => {
    const { text, atoms } = tameModel(random);
    const model = loadModel(note(text));
    const nodes = explicitGraph(model, 60);
    if (!nodes) return;
    const fairness = note(random.pick([{}, {}, { fairness: "weak" }]));
    const processes = [...text.matchAll(/process/g)].map((_, i) => i);
    const holds = (formula) =>
      holdsIn(nodes, formula, fairness.fairness && { ...fairness, processes });
    const drawn = randomText(random, atoms, random.between(1, 3));
    const written = note(holds(readFormula(model, drawn, kind === "ctl")) ? drawn : `!(${drawn})`);
    const { verdict, vacuous, vacuity } = await ask(model, kind, written, fairness);
    const formula = withoutEquivalences(readFormula(model, written, kind === "ctl"));
    const literals = literalsOf(formula);
    if (verdict !== "holds" || literals.length > 5) return;

    const idle = literals.filter((_, i) => holds(strengthened(formula, 1 << i)));
    expect([vacuous, vacuity.complete, vacuity.occurrences.map(({ atom }) => atom)]).toEqual([
      idle.length > 0,
      true,
      idle.map(({ atom }) => atom.text),
    ]);
    expect(
      (await check(model, [{ kind, formula: vacuity.strongest }], fairness)).results[0].verdict,
    ).toBe("holds");
    for (let set = 0; set < 2 ** literals.length; set++) {
      const variant = strengthened(formula, set);
      expect(holds(folded(variant))).toBe(holds(variant));
    }
    seen.add(`${vacuous} ${vacuity.strongest === vacuity.formula}`);
  });
  expect([...seen]).toEqual(expect.arrayContaining(["true false", "false true"]));
});

const either = loadModel(`byte a, b;
  process P { state start, left, right; init start; trans
    start -> left {}, start -> right {}, left -> left { effect a = 1 - a; }, right -> right { effect b = 1 - b; }; }
  system async;`);

test("the strongest formula may be a disjunction over runs, although no atom is idle", async () => {
  const { vacuous, vacuity } = await ask(either, "ltl", "!G F (a && b)");
  expect([vacuous, vacuity.strongest.split(" || ").sort()]).toEqual([false, ["!G F a", "!G F b"]]);
});

test("occurrences that may go one at a time, but not together, give a conjunction", async () => {
  for (const [kind, always] of [
    ["ltl", "G"],
    ["ctl", "AG"],
  ])
    expect((await ask(either, kind, `${always} (a < 2 || b < 2)`)).vacuity.strongest).toBe(
      `${always} (b < 2) && ${always} (a < 2)`,
    );
});

test("a limit makes the result partial, and never false", async () => {
  const { verdict, vacuous, vacuity } = await ask(either, "ltl", "P.start || G (a < 2)", {
    maxStates: 2,
  });
  expect([verdict, vacuous, vacuity.complete, vacuity.occurrences.map(({ atom }) => atom)]).toEqual(
    ["holds", true, false, ["a < 2"]],
  );
});

test("a formula that would double at every level is left open", async () => {
  const { vacuous, vacuity } = await ask(
    either,
    "ltl",
    `${"true <-> (".repeat(30)}G true${")".repeat(30)}`,
  );
  expect([vacuous, vacuity.complete]).toEqual([undefined, false]);
});

test("the text marks what does not matter", () => {
  const { status, stdout } = dveCheck(
    "models/vending.dve",
    "--ltl",
    "G (Machine.refunding -> F Machine.idle)",
    "--vacuity",
  );
  expect(status).toBe(0);
  expect(stdout).toContain(
    `    G (Machine.refunding -> F Machine.idle)\n${" ".repeat(30)}${"^".repeat(12)}\n`,
  );
});

test.each([
  ["ctl", "AG a < 0", true],
  ["ctl", "AG a >= 0", false],
  ["ltl", "G a < 0", true],
  ["ltl", "G a >= 0", false],
])(
  "vacuity is sought only on request, and where the formula holds: %s %s",
  async (kind, formula, vacuity) => {
    expect((await ask(either, kind, formula, { vacuity })).vacuity).toBeUndefined();
  },
);
