import type { Choice } from "../explicit/compiler/choices.js";
import { letEventsThrough } from "../explicit/job/supervisor.js";
import { askWorker } from "../host/in-worker.js";
import { atomsOf, literalsOf, not, type Atom, type Formula } from "../logic/formula.js";
import { FALSE, Labels, OutOfTime, TooLarge, TRUE, type Label } from "../logic/labels.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { canFault, type Expression, type ExpressionPool } from "../model/expression.js";
import { isConnective } from "../model/operators.js";
import { transitionsOf, type Process } from "../model/system.js";
import { refuse } from "../text/diagnostics.js";
import { InputError } from "../text/input-error.js";
import type { Span } from "../text/source.js";
import type { Automaton } from "./automaton.js";
import { runBuchiTask, taskOfFormula, type BuchiResult, type BuchiTask } from "./buchi-task.js";
import { buildAutomaton } from "./build.js";
import { fromPlain, toPlain } from "./plain.js";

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

/** The bad runs as they were read: those that violate a formula, or that an automaton accepts. */
export type ClaimSource =
  | { readonly formula: Formula }
  | { readonly generalized: Automaton; readonly atoms: readonly Atom[] };

/** A translation that takes longer begins again on a thread that a signal can stop. */
const MILLISECONDS_ON_THIS_THREAD = 400;

/** Throws `TooLarge`. */
export function claimOf(source: ClaimSource): Claim {
  return claimFrom(source, runBuchiTask(taskOf(source)));
}

/** The same, or nothing if the signal stops it. */
export async function claimUnlessStopped(
  source: ClaimSource,
  signal?: AbortSignal,
): Promise<Claim | undefined> {
  if (!signal) return claimOf(source);
  const task = taskOf(source);
  await letEventsThrough();
  try {
    return signal.aborted
      ? undefined
      : claimFrom(source, runBuchiTask(task, performance.now() + MILLISECONDS_ON_THIS_THREAD));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  const result = await askWorker<BuchiResult>("automata/translator-main.js", task, signal);
  return signal.aborted ? undefined : claimFrom(source, result ?? runBuchiTask(task));
}

function taskOf(source: ClaimSource): BuchiTask {
  return "formula" in source
    ? taskOfFormula(not(source.formula))
    : { generalized: toPlain(source.generalized) };
}

function claimFrom(source: ClaimSource, result: BuchiResult): Claim {
  if ("tooLarge" in result) throw new TooLarge(result.tooLarge);
  const [formula, atoms] =
    "formula" in source ? [source.formula, atomsOf(source.formula)] : [undefined, source.atoms];
  return {
    automaton: fromPlain(result.buchi),
    atoms: atoms.map(expressionOfAtom),
    formula,
    complement: result.complement && fromPlain(result.complement),
    namedAtoms: atoms,
  };
}

/** Turns a translation that outgrows its limits into a refusal. */
export function withinLimits<T>(text: Span | undefined, translation: () => T): T {
  try {
    return translation();
  } catch (error) {
    return refuseTooLarge(text, error);
  }
}

export function refuseTooLarge(text: Span | undefined, error: unknown): never {
  if (!(error instanceof TooLarge)) throw error;
  const message = `the property is too large: ${error.message}; check its parts one by one`;
  if (text) refuse(text, message);
  throw new InputError([{ message }]);
}

/** A larger guard stays one atom, since its label could explode. */
const LARGEST_SPLIT_GUARD = 60;

export function claimOfProcess(process: Process): Claim {
  const labels = new Labels();
  const atoms = new Map<Expression, number>();

  function atom(test: Expression): Label {
    if (!atoms.has(test)) atoms.set(test, atoms.size);
    return labels.atom(atoms.get(test) as number);
  }

  function split(test: Expression): Label {
    if (test.kind === "constant") return test.value === 0 ? FALSE : TRUE;
    if (test.kind === "unary" && test.operator === "!") return labels.not(split(test.operand));
    if (test.kind !== "binary" || !isConnective(test.operator)) return atom(test);
    const [left, right] = [split(test.left), split(test.right)];
    if (test.operator === "&&") return labels.and(left, right);
    return labels.or(test.operator === "imply" ? labels.not(left) : left, right);
  }

  // A guard that can fault stays whole too, so that it stops early just where DVE says.
  const guards = new Map(
    transitionsOf(process).map(({ guard }) => [
      guard,
      guard.size > LARGEST_SPLIT_GUARD || canFault(guard) ? atom(guard) : split(guard),
    ]),
  );
  const automaton = buildAutomaton({ labels, sets: 1 }, process.initial, (state) => {
    const { transitions, isAccepting } = process.locations[state];
    return transitions.map(({ to, guard }) => {
      const label = guards.get(guard) as Label;
      return { to, label, marks: [isAccepting ? label : FALSE] };
    });
  });
  return { automaton, atoms: [...atoms.keys()] };
}

/** The edges of each state, with their labels as expressions that test the atoms in order. */
export function guardedEdges({ automaton, atoms }: Claim, pool: ExpressionPool): Choice[][] {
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
  const signed = (test: Expression, isPositive: boolean): Expression =>
    isPositive ? test : pool.unary("!", test);
  // Which atoms are evaluated at all depends on the others, so a fault is tied to both values of each.
  if (atoms.some(canFault))
    return atoms.flatMap((atom) => [signed(atom, true), signed(atom, false)]);
  if (formula) {
    return [
      ...new Set(
        literalsOf(not(formula)).map(({ atom, isPositive }) =>
          signed(expressionOfAtom(atom), isPositive),
        ),
      ),
    ];
  }
  const { labels, edges } = automaton;
  const signs = new Set<Expression>();
  const parts = new Set(edges.flat().map(({ label }) => label));
  for (const part of parts) {
    if (part === FALSE || part === TRUE) continue;
    const { atom, low, high } = labels.branch(part);
    if (!labels.implies(high, low)) signs.add(signed(atoms[atom], true));
    if (!labels.implies(low, high)) signs.add(signed(atoms[atom], false));
    parts.add(low).add(high);
  }
  return [...signs];
}
