// From a formula to an alternating 1-weak automaton (Gastin and Oddoux, "Fast LTL to Büchi automata
// translation", CAV 2001). Its states are subformulas. It departs from the paper in two ways: labels
// are any Boolean functions, and a set of states that holds `G f` also holds the conjuncts of `f`.

import { FALSE, TRUE, type Label, type Labels } from "../logic/labels.js";
import { operandsOf, type Normal, type NormalForms } from "../logic/normal-form.js";
import { checkEdgeCount } from "./build.js";

/** States that must all accept, one bit each. The empty set accepts everything. */
export type StateSet = bigint;

/** For each set of states that may be entered, the letters on which it may. */
export type Moves = ReadonlyMap<StateSet, Label>;

export interface Alternating {
  readonly labels: Labels;
  readonly initial: StateSet;
  readonly states: readonly AlternatingState[];
}

export interface AlternatingState {
  readonly formula: Normal;
  readonly moves: Moves;
  /** Whether a branch of an accepting run must leave this state in the end. */
  readonly mustLeave: boolean;
}

export function toAlternating(formula: Normal, forms: NormalForms): Alternating {
  const { labels } = forms;
  const formulas: Normal[] = [];
  const sets = new Map<Normal, StateSet>([[forms.true, 0n]]);
  const expansions = new Map<Normal, Moves>();

  function statesOf(part: Normal): StateSet {
    let set = sets.get(part);
    if (set === undefined) {
      const own = part.kind === "&&" ? 0n : 1n << BigInt(formulas.push(part) - 1);
      set = impliedBy(part).reduce((all, each) => all | statesOf(each), own);
      sets.set(part, set);
    }
    return set;
  }

  /** Naming what `G f` asks anyway makes sets equal that would differ in such states alone. */
  function impliedBy(part: Normal): readonly Normal[] {
    if (part.kind === "&&") return part.operands;
    if (part.kind !== "R" || part.left !== forms.false) return [];
    return operandsOf("&&", part.right).filter((each) => "left" in each);
  }

  function movesOf(part: Normal): Moves {
    const moves = expansions.get(part) ?? withoutDominated(labels, unfold(part));
    expansions.set(part, moves);
    return moves;
  }

  function unfold(part: Normal): Moves {
    const enter = (target: Normal): Moves => new Map([[statesOf(target), TRUE]]);
    const andAlso = (moves: Moves, other: Normal): Moves =>
      operandsOf("&&", other).reduce((all, each) => both(labels, all, movesOf(each)), moves);
    switch (part.kind) {
      case "label":
        return new Map(part.label === FALSE ? [] : [[0n, part.label]]);
      case "X":
        return enter(part.operand);
      case "&&":
        return andAlso(enter(forms.true), part);
      case "||":
        return either(labels, part.operands.map(movesOf));
      case "U":
      case "W":
        return either(labels, [movesOf(part.right), andAlso(enter(part), part.left)]);
      case "R":
      case "M":
        return andAlso(either(labels, [movesOf(part.left), enter(part)]), part.right);
    }
  }

  const initial = statesOf(formula);
  const states: AlternatingState[] = [];
  for (const each of formulas) {
    states.push({
      formula: each,
      moves: movesOf(each),
      mustLeave: each.kind === "U" || each.kind === "M",
    });
  }
  return { labels, initial, states };
}

export function membersOf(set: StateSet): number[] {
  return [...set.toString(2)].reverse().flatMap((bit, state) => (bit === "1" ? [state] : []));
}

export function isSubset(a: StateSet, b: StateSet): boolean {
  return (a & b) === a;
}

/** The ways to make one move of each. */
export function both(labels: Labels, first: Moves, second: Moves): Moves {
  checkEdgeCount(labels, first.size * second.size);
  const moves = new Map<StateSet, Label>();
  for (const [a, p] of first)
    for (const [b, q] of second) add(labels, moves, a | b, labels.and(p, q));
  return moves;
}

function either(labels: Labels, choices: readonly Moves[]): Moves {
  const moves = new Map<StateSet, Label>();
  for (const choice of choices)
    for (const [target, label] of choice) add(labels, moves, target, label);
  return moves;
}

function add(labels: Labels, moves: Map<StateSet, Label>, target: StateSet, label: Label): void {
  if (label !== FALSE) moves.set(target, labels.or(moves.get(target) ?? FALSE, label));
}

/** Comparing all pairs of moves takes too long beyond this many. */
export const MOST_COMPARED_MOVES = 600;

/** On a letter that allows a smaller set of states, a larger one is of no use. */
function withoutDominated(labels: Labels, moves: Moves): Moves {
  if (moves.size > MOST_COMPARED_MOVES) return moves;
  const kept = new Map<StateSet, Label>();
  for (const [target, label] of moves) {
    let needed = label;
    for (const [other, letters] of moves) {
      if (other !== target && isSubset(other, target)) needed = labels.without(needed, letters);
    }
    add(labels, kept, target, needed);
  }
  return kept;
}
