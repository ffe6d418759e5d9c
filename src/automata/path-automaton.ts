import type { SomePath } from "../logic/ctl/normal-form.js";
import type { Automaton } from "./automaton.js";
import { translateFormula } from "./translate.js";

const automata = new WeakMap<SomePath, Automaton>();

/** The Büchi automaton of a path formula of CTL*. Its labels refer to the parts. Throws `TooLarge`. */
export function automatonOfPath(formula: SomePath): Automaton {
  const automaton = automata.get(formula) ?? translateFormula(formula.path, formula.atoms).buchi;
  automata.set(formula, automaton);
  return automaton;
}
