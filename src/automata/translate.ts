import { atomsOf, type Atom, type Formula } from "../logic/formula.js";
import { Labels, TooLarge, type Limits } from "../logic/labels.js";
import { NormalForms, normalise, type Normal } from "../logic/normal-form.js";
import { rewrite } from "../logic/rewriting.js";
import { toAlternating, type Alternating } from "./alternating.js";
import type { Automaton } from "./automaton.js";
import { mergeBisimilar } from "./bisimulation.js";
import { degeneralize } from "./degeneralize.js";
import { toGeneralized } from "./generalized.js";
import { mergeStates } from "./merge-states.js";
import { reduceBySimulation } from "./simulation-reduction.js";
import { trim } from "./trim.js";

/** Three automata of the runs that satisfy a formula. Labels refer to `atoms` by position. */
export interface Stages {
  readonly atoms: readonly Atom[];
  readonly alternating: Alternating;
  readonly generalized: Automaton;
  readonly buchi: Automaton;
  /** An automaton of all other runs, without useless states; absent if it would be large. */
  readonly complement?: Automaton;
}

const MAX_ATOMS = 1000;

/** For work that only improves a result, and is dropped if it takes long. */
export const OPTIONAL_WORK: Limits = { states: 1000, edges: 4000, operations: 100_000 };

/** Throws `TooLarge` rather than run for long. */
export function translateFormula(
  formula: Formula,
  atoms: readonly Atom[] = atomsOf(formula),
  labels: Labels = new Labels(),
): Stages {
  if (atoms.length > MAX_ATOMS) throw new TooLarge(`it has more than ${MAX_ATOMS} atoms`);
  const forms = new NormalForms(labels);
  const normal = rewrite(normalise(formula, atoms, forms), forms);
  const generalizedOf = (f: Normal): Automaton => toGeneralized(toAlternating(f, forms));

  const alternating = toAlternating(normal, forms);
  const generalized = simplify(toGeneralized(alternating));
  const candidates = [false, true].map((entersAccepting) =>
    simplify(degeneralize(generalized, entersAccepting)),
  );
  const complement = labels.within(OPTIONAL_WORK, () => simplify(generalizedOf(forms.not(normal))));
  const smallest = candidates.reduce((a, b) => (b.edges.length < a.edges.length ? b : a));
  const merged =
    complement && labels.within(OPTIONAL_WORK, () => mergeStates(smallest, complement, simplify));
  return { atoms, alternating, generalized, buchi: merged ?? smallest, complement };
}

/** Keeps acceptance on states where it is. */
export function simplify(automaton: Automaton): Automaton {
  let smallest = mergeBisimilar(trim(automaton));
  for (let before = Infinity; smallest.edges.length < before;) {
    before = smallest.edges.length;
    const current = smallest;
    smallest =
      current.labels.within(OPTIONAL_WORK, () => trim(reduceBySimulation(current))) ?? current;
  }
  return smallest;
}
