import { translate } from "../../src/index.js";
import { parseUnresolved } from "../../src/languages/dve/unresolved-atoms.js";
import { implies, isEventual, isUniversal } from "../../src/logic/implication.js";
import { Labels } from "../../src/logic/labels.js";
import { holdsOnLasso } from "../../src/logic/lasso.js";
import { NormalForms, normalise } from "../../src/logic/normal-form.js";
import { RULES } from "../../src/logic/rewriting.js";
import { Diagnostics } from "../../src/text/diagnostics.js";
import { wholeText } from "../../src/text/source.js";
import { randomFormula } from "../support/random-formula.js";
import { Random } from "../support/random.js";
import { randomLasso } from "../support/words.js";

const ATOMS = ["p", "q"].map((text) => ({ kind: "atom", text }));
const forms = new NormalForms(new Labels());

/** Back to a plain formula, with each label as an atom of its own. */
function plain(f) {
  if (f.kind === "label") return { kind: "atom", label: f.label };
  if (f.kind === "X") return { kind: "X", operand: plain(f.operand) };
  return f.operands
    ? { kind: f.kind, operands: f.operands.map(plain) }
    : { kind: f.kind, left: plain(f.left), right: plain(f.right) };
}

const random = new Random(1);
const lassos = random.list(60, 60, () => randomLasso(random));
const valuesOf = (formula) =>
  lassos.map((lasso) =>
    holdsOnLasso(formula, lasso, ({ label }, at) =>
      forms.labels.holds(label, (atom) => lasso.isTrueAt(ATOMS[atom], at)),
    ),
  );
const truthOf = (f) => valuesOf(plain(f));

const small = [
  ...new Set(
    Array.from({ length: 400 }, () => {
      const text = randomFormula(random, ["p", "q", "!p"], random.between(0, 3));
      return normalise(
        parseUnresolved(wholeText("formula", text), new Diagnostics()),
        ATOMS,
        forms,
      );
    }),
  ),
];
const operand = () =>
  random.chance(0.15) ? random.pick([forms.true, forms.false]) : random.pick(small);
const compounds = Array.from({ length: 12_000 }, () =>
  random.oneOf(
    () => forms.until(random.pick(["U", "W", "R", "M"]), operand(), operand()),
    () => forms.junction(random.pick(["&&", "||"]), random.list(2, 3, operand)),
    () => forms.next(operand()),
    () => forms.eventually(forms.junction(random.pick(["&&", "||"]), random.list(2, 2, operand))),
  ),
);

test.each(Object.keys(RULES))("%s", (name) => {
  const applications = [...new Set(compounds)]
    .map((f) => [f, RULES[name](f, forms)])
    .filter(([, result]) => result);
  expect(applications.length).toBeGreaterThanOrEqual(10);
  for (const [f, result] of applications.slice(0, 120)) expect(truthOf(result)).toEqual(truthOf(f));
});

test("negation, implication, eventuality and universality say what is so", () => {
  const truths = new Map(small.map((f) => [f, truthOf(f)]));
  for (const [f, truth] of truths) {
    expect(truthOf(forms.not(f))).toEqual(truth.map((value) => !value));
    if (isEventual(f, forms)) expect(truthOf(forms.eventually(f))).toEqual(truth);
    if (isUniversal(f, forms)) expect(truthOf(forms.always(f))).toEqual(truth);
    const wrong = small.filter(
      (g) => implies(f, g, forms) && truth.some((value, i) => value && !truths.get(g)[i]),
    );
    expect(wrong).toEqual([]);
  }
});

test.each([
  ["G F p", 2],
  ["G (p -> F q)", 2],
  ["G F p || G F q", 2],
  ["F p || G !p", 1],
  ["G F p && G F q && G F r", 4],
])("%s needs %i states", (formula, states) => {
  expect(translate(formula).buchi.states).toBe(states);
});

test("ten fairness assumptions cost about ten states", () => {
  const formula = `(${Array.from({ length: 10 }, (_, i) => `G F p${i}`).join(" && ")}) -> G (q -> F r)`;
  expect(translate(formula).buchi.states).toBeLessThanOrEqual(13);
  expect(translate(`!(${formula})`).buchi.states).toBeLessThanOrEqual(12);
});
