// What the searches for vacuity in LTL and in CTL have in common.

import { literalsOf, type Formula } from "../formula.js";
import { folded, marked, MOST_OCCURRENCES, strengthened } from "./occurrences.js";

export interface Vacuity {
  /** The property, with `<->` written as two implications. */
  readonly formula: string;
  /** Those that do not matter, as stretches of `formula`. */
  readonly occurrences: readonly {
    readonly atom: string;
    readonly start: number;
    readonly end: number;
  }[];
  /** A formula that holds too; `formula` itself, if none of its shape is stronger. */
  readonly strongest: string;
  /** If not, the budget ran out: what is said is true, but more may be. */
  readonly complete: boolean;
}

export interface VacuityFindings {
  readonly vacuous?: boolean;
  readonly vacuity?: Vacuity;
}

/** What a search has found, before it is put in the words of a language. */
export interface Strengthening {
  readonly formula: Formula;
  /** The occurrences that do not matter. */
  readonly idle: number;
  readonly strongest: Formula;
  readonly isComplete: boolean;
}

/** Whether the formula holds with a set of its literals false; nothing, once the budget is spent. */
export type Oracle = (set: number) => Promise<boolean | undefined>;

export function allOccurrences(formula: Formula): number {
  return 2 ** Math.min(literalsOf(formula).length, MOST_OCCURRENCES) - 1;
}

export function membersOf(set: number): number[] {
  return Array.from({ length: MOST_OCCURRENCES }, (_, i) => 1 << i).filter(
    (member) => set & member,
  );
}

/**
 * The largest subsets of `candidates` that the oracle accepts. It accepts the empty set, and the
 * subsets of all that it accepts. Every set that is given is accepted, even if the search is not complete.
 */
export async function maximalSets(
  candidates: number,
  accepts: Oracle,
): Promise<{ sets: number[]; isComplete: boolean }> {
  const sets: number[] = [];
  const refused: number[] = [];
  let isComplete = true;
  async function test(set: number): Promise<boolean> {
    if (sets.some((each) => (set & ~each) === 0)) return true;
    if (!isComplete || refused.some((each) => (each & ~set) === 0)) return false;
    const answer = await accepts(set);
    isComplete = answer !== undefined;
    if (!answer) refused.push(set);
    return answer === true;
  }
  // Sets with a member are tried before those without it, so none is within a later one.
  async function extend(chosen: number, rest: number): Promise<void> {
    if (sets.some((each) => ((chosen | rest) & ~each) === 0)) return;
    if (rest === 0 || !isComplete) {
      if (!sets.some((each) => (chosen & ~each) === 0)) sets.push(chosen);
    } else if (await test(chosen | rest)) sets.push(chosen | rest);
    else {
      const member = rest & -rest;
      if (await test(chosen | member)) await extend(chosen | member, rest ^ member);
      await extend(chosen, rest ^ member);
    }
  }
  await extend(0, candidates);
  return { sets, isComplete };
}

/** Tries each occurrence alone, and then those that pass together. */
export async function findingsBy(
  formula: Formula,
  candidates: number,
  holds: Oracle,
  canBeStrongest: boolean,
): Promise<Strengthening> {
  let [idle, isComplete] = [0, canBeStrongest];
  for (const member of membersOf(candidates)) {
    const answer = await holds(member);
    if (answer) idle |= member;
    if (answer === undefined) isComplete = false;
  }
  const isSingle = (set: number): boolean => (set & (set - 1)) === 0;
  const together = await maximalSets(idle, async (set) => isSingle(set) || holds(set));
  const strongest = conjunctionOf(formula, together.sets);
  return { formula, idle, strongest, isComplete: isComplete && together.isComplete };
}

export function conjunctionOf(formula: Formula, sets: readonly number[]): Formula {
  return folded({ kind: "&&", operands: sets.map((set) => strengthened(formula, set)) });
}

export function unexamined(formula: Formula): Strengthening {
  return { formula, idle: 0, strongest: formula, isComplete: false };
}

export function findingsOf(
  { formula, idle, strongest, isComplete }: Strengthening,
  show: (formula: Formula) => string,
): VacuityFindings {
  const { text, spans } = marked(formula, idle, show);
  const [stronger, original] = [strongest, folded(formula)].map(show);
  const complete = isComplete && literalsOf(formula).length <= MOST_OCCURRENCES;
  return {
    vacuous: idle !== 0 || (complete ? false : undefined),
    vacuity: {
      formula: text,
      occurrences: spans.map((span) => ({ atom: text.slice(span.start, span.end), ...span })),
      strongest: stronger === original ? text : stronger,
      complete,
    },
  };
}
