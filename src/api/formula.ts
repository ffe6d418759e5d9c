import { acceptedWord } from "../automata/accepted-word.js";
import { withinLimits } from "../automata/claim-source.js";
import { translateFormula } from "../automata/translate.js";
import { FORMAT, type FormulaReport, type Word } from "../interfaces/results.js";
import { parseUnresolved } from "../languages/dve/unresolved-atoms.js";
import { not, showFormula, type Formula } from "../logic/formula.js";
import { holdsOnLasso } from "../logic/lasso.js";
import { Diagnostics } from "../text/diagnostics.js";
import { wholeText } from "../text/source.js";
import { aText } from "./input/arguments.js";

/**
 * Whether an LTL formula is satisfiable and valid; or, of two, whether each implies the other.
 * Lower-case words are propositions, and different atoms count as independent.
 */
export function analyseFormula(formula: string, other?: string): FormulaReport {
  const diagnostics = new Diagnostics();
  const read = (text: string, name: string): Formula =>
    parseUnresolved(wholeText(name, aText(text, name)), diagnostics);
  const [f, g] = [read(formula, "formula"), other === undefined ? undefined : read(other, "other")];
  const heading = {
    format: FORMAT,
    warnings: diagnostics.warnings,
    formula: showFormula(f),
  } as const;
  if (!g) {
    const [satisfying, violating] = [f, not(f)].map(wordSatisfying);
    return { ...heading, satisfiable: !!satisfying, valid: !violating, satisfying, violating };
  }
  const [onlyFirst, onlySecond] = [
    [f, not(g)],
    [not(f), g],
  ].map((operands) => wordSatisfying({ kind: "&&", operands }));
  return {
    ...heading,
    other: showFormula(g),
    implies: !onlyFirst,
    impliedBy: !onlySecond,
    equivalent: !onlyFirst && !onlySecond,
    onlyFirst,
    onlySecond,
  };
}

/** It is evaluated directly before anybody sees it. */
function wordSatisfying(formula: Formula): Word | undefined {
  const { atoms, buchi } = withinLimits(undefined, () => translateFormula(formula));
  const found = acceptedWord(buchi);
  if (!found) return undefined;
  const word = {
    letters: found.letters.map((letter) => letter.map((atom) => atoms[atom].text)),
    loop: found.loop,
  };
  const lasso = { length: word.letters.length, loop: word.loop };
  if (!holdsOnLasso(formula, lasso, ({ text }, position) => word.letters[position].includes(text)))
    throw new Error("a formula is false on a word that its automaton accepts");
  return word;
}
