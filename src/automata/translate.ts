import { atomsOf, type Atom, type Formula } from "../logic/formula.js";
import { Labels, TooLarge } from "../logic/labels.js";
import { normalise, NormalForms } from "../logic/normal-form.js";
import { toAlternating, type Alternating } from "./alternating.js";
import type { Automaton } from "./automaton.js";
import { mergeBisimilar } from "./bisimulation.js";
import { degeneralize } from "./degeneralize.js";
import { toGeneralized } from "./generalized.js";
import { trim } from "./trim.js";

/** Three automata of the runs that satisfy a formula. Labels refer to `atoms` by position. */
export interface Stages {
  readonly atoms: readonly Atom[];
  readonly alternating: Alternating;
  readonly generalized: Automaton;
  readonly buchi: Automaton;
}

const MAX_ATOMS = 1000;

/** Throws `TooLarge` rather than run for long. */
export function translateFormula(formula: Formula): Stages {
  const atoms = atomsOf(formula);
  if (atoms.length > MAX_ATOMS) throw new TooLarge(`it has more than ${MAX_ATOMS} atoms`);
  const forms = new NormalForms(new Labels());
  const alternating = toAlternating(normalise(formula, atoms, forms), forms);
  const generalized = mergeBisimilar(trim(toGeneralized(alternating)));
  const buchi = mergeBisimilar(degeneralize(generalized));
  return { atoms, alternating, generalized, buchi };
}
