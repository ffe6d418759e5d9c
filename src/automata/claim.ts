import { literalsOf, not, type Atom, type Formula } from "../logic/formula.js";
import { FALSE, TRUE, type Label } from "../logic/labels.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { canFault, type Expression, type ExpressionPool } from "../model/expression.js";
import type { Automaton } from "./automaton.js";

/** A Büchi automaton of the bad runs. Each edge reads the state before a step. */
export interface Claim {
  readonly automaton: Automaton;
  /** What its labels refer to, by position. */
  readonly atoms: readonly Expression[];
  /** The formula that those runs violate, where there is one. */
  readonly formula?: Formula;
  /** An automaton of the good runs without useless states, where one was cheap to make. */
  readonly complement?: Automaton;
  /** The atoms as the user knows them. */
  readonly namedAtoms?: readonly Atom[];
}

export interface GuardedEdge {
  readonly guard: Expression;
  readonly to: number;
}

const guarded = new WeakMap<Claim, GuardedEdge[][]>();

/** The edges of each state, with their labels as expressions that test the atoms in order. */
export function guardedEdges(claim: Claim, pool: ExpressionPool): GuardedEdge[][] {
  if (!guarded.has(claim)) guarded.set(claim, withGuards(claim, pool));
  return guarded.get(claim) as GuardedEdge[][];
}

function withGuards({ automaton, atoms }: Claim, pool: ExpressionPool): GuardedEdge[][] {
  const guards = new Map<Label, Expression>([
    [FALSE, pool.constant(0)],
    [TRUE, pool.constant(1)],
  ]);

  function guardOf(label: Label): Expression {
    const guard = guards.get(label) ?? decision(label);
    guards.set(label, guard);
    return guard;
  }

  function decision(label: Label): Expression {
    const { atom, low, high } = automaton.labels.branch(label);
    const [yes, no] = [atoms[atom], pool.unary("!", atoms[atom])];
    const both = (test: Expression, rest: Label): Expression =>
      rest === TRUE ? test : pool.binary("&&", test, guardOf(rest));
    if (low === FALSE) return both(yes, high);
    if (high === FALSE) return both(no, low);
    if (high === TRUE) return pool.binary("||", yes, guardOf(low));
    if (low === TRUE) return pool.binary("||", no, guardOf(high));
    return pool.binary("||", both(yes, high), both(no, low));
  }

  return automaton.edges.map((edges) =>
    edges.map(({ to, label }) => ({ to, guard: guardOf(label) })),
  );
}

/** Tests over the model such that a bad run stays bad if they become true in more of its states. */
export function badLiteralsOf(
  { automaton, atoms, formula }: Claim,
  pool: ExpressionPool,
): Expression[] {
  const literal = (test: Expression, isPositive: boolean): Expression =>
    isPositive ? test : pool.unary("!", test);
  // Which atoms are evaluated at all depends on the others, so a fault depends on both values of each.
  if (atoms.some(canFault))
    return atoms.flatMap((atom) => [literal(atom, true), literal(atom, false)]);
  if (formula) {
    return [
      ...new Set(
        literalsOf(not(formula)).map(({ atom, isPositive }) =>
          literal(expressionOfAtom(atom), isPositive),
        ),
      ),
    ];
  }
  const { labels, edges } = automaton;
  const literals = new Set<Expression>();
  const parts = new Set(edges.flat().map(({ label }) => label));
  for (const part of parts) {
    if (part === FALSE || part === TRUE) continue;
    const { atom, low, high } = labels.branch(part);
    if (!labels.implies(high, low)) literals.add(literal(atoms[atom], true));
    if (!labels.implies(low, high)) literals.add(literal(atoms[atom], false));
    parts.add(low).add(high);
  }
  return [...literals];
}
