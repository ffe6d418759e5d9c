// Making a Büchi automaton, from plain data to plain data. It cannot pause, so a long one is moved
// to a thread that can be stopped.

import {
  atomsOf,
  childrenOf,
  identityOf,
  withChildren,
  type Atom,
  type Formula,
} from "../logic/formula.js";
import { Labels, TooLarge } from "../logic/labels.js";
import { degeneralize } from "./degeneralize.js";
import { fromPlain, toPlain, type PlainAutomaton } from "./plain.js";
import { simplify, translateFormula } from "./translate.js";

export type BuchiTask =
  | { readonly formula: Formula; readonly atoms: readonly Atom[] }
  | { readonly generalized: PlainAutomaton };

export type BuchiResult =
  | { readonly buchi: PlainAutomaton; readonly complement?: PlainAutomaton }
  | { readonly tooLarge: string };

/** Labels will refer to `atomsOf(formula)`. */
export function taskOfFormula(formula: Formula): BuchiTask {
  const atoms = new Map(
    atomsOf(formula).map((atom, i): [unknown, Atom] => [
      identityOf(atom),
      { kind: "atom", text: `${i}` },
    ]),
  );
  const bare = (part: Formula): Formula =>
    part.kind === "atom"
      ? (atoms.get(identityOf(part)) as Atom)
      : withChildren(part, childrenOf(part).map(bare));
  return { formula: bare(formula), atoms: [...atoms.values()] };
}

/** Throws `OutOfTime` after the deadline. */
export function runBuchiTask(task: BuchiTask, deadline?: number): BuchiResult {
  const labels = new Labels(deadline);
  try {
    if ("generalized" in task)
      return {
        buchi: toPlain(simplify(degeneralize(simplify(fromPlain(task.generalized, labels))))),
      };
    const { buchi, complement } = translateFormula(task.formula, task.atoms, labels);
    return { buchi: toPlain(buchi), complement: complement && toPlain(complement) };
  } catch (error) {
    if (error instanceof TooLarge) return { tooLarge: error.message };
    throw error;
  }
}
