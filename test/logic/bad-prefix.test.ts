import { isBadPrefix } from "../../src/logic/bad-prefix.js";
import { holdsOnLasso } from "../../src/logic/lasso.js";
import { randomFormula } from "../support/random-formula.js";
import { forEachSeed, scaled } from "../support/random.js";
import { smv } from "../support/smv.js";
import { internalsOf } from "../../src/api/input/models.js";

const formulaOf = (text) =>
  internalsOf(smv(`VAR a : boolean; b : boolean; LTLSPEC ${text}`)).specifications[0].formula;
const inSmv = (text) =>
  text
    .replace(/&&|\|\|/g, ([sign]) => sign)
    .replace(/ [RWM] /g, " V ")
    .replace(/true|false/g, (word) => word.toUpperCase());
const valuesOf = (word) => (atom, i) => word[i].includes(atom.text);

test.each([
  ["G a", ["a", "a", ""], true],
  ["G a", ["a", "a"], false],
  ["F a", ["", ""], false],
  ["X X a", ["", ""], false],
  ["F[0,1] a", ["", ""], true],
  ["F[0,2] a", ["", ""], false],
  ["F[1,2] a", ["", "a", ""], false],
  ["F[1,2] a", ["a", "", ""], true],
  ["a U b", ["a", ""], true],
  ["G (b -> Y a)", ["a", "b", "b"], true],
])("%s after %j: %s", (text, word, isBad) => {
  expect(isBadPrefix(formulaOf(text), word.length, valuesOf(word))).toBe(isBad);
});

test("no continuation of a bad prefix satisfies the formula", async () => {
  let bad = 0;
  await forEachSeed(400, (random, note) => {
    const formula = formulaOf(note(inSmv(randomFormula(random, ["a", "b"], 4, { past: true }))));
    const letters = () => random.list(1, 4, () => random.pick(["", "a", "b", "ab"]));
    const prefix = letters();
    if (!isBadPrefix(formula, prefix.length, valuesOf(prefix))) return;
    bad++;
    for (let i = 0; i < 20; i++) {
      const word = [...prefix, ...letters()];
      const lasso = { length: word.length, loop: random.between(0, word.length - 1) };
      expect(holdsOnLasso(formula, lasso, valuesOf(word))).toBe(false);
    }
  });
  expect(bad).toBeGreaterThan(scaled(40));
});
