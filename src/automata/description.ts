// Automata as plain data that people can read.

import { isCompoundText } from "../logic/formula.js";
import { FALSE, TRUE, type Label, type Labels } from "../logic/labels.js";
import type { Normal } from "../logic/normal-form.js";
import { membersOf } from "./alternating.js";
import { isAccepting, type Automaton } from "./automaton.js";
import type { Stages } from "./translate.js";

export interface AutomatonDescription {
  readonly states: number;
  readonly edges: number;
  /** The states in which a run begins; in an alternating automaton, all of them at once. */
  readonly initial: readonly number[];
  readonly acceptanceSets: number;
  readonly stateList: readonly StateDescription[];
}

export interface StateDescription {
  /** What a state of an alternating automaton stands for. */
  readonly formula?: string;
  /** Absent where acceptance is on edges. */
  readonly accepting?: boolean;
  readonly edges: readonly EdgeDescription[];
}

export interface EdgeDescription {
  readonly label: string;
  /** One state; in an alternating automaton any number, all of which must accept. */
  readonly to: readonly number[];
  /** The acceptance sets that it is in: always, or only `when` a condition holds. */
  readonly sets?: readonly { readonly set: number; readonly when?: string }[];
}

export type StageName = "alternating" | "generalized" | "buchi";

export function describeStages({
  atoms,
  auxiliaries,
  alternating,
  generalized,
  buchi,
}: Stages): Record<StageName, AutomatonDescription> {
  const { labels } = alternating;
  const names = [
    ...atoms.map(({ text }) => (isCompoundText(text) ? `(${text})` : text)),
    ...auxiliaries.map(({ text }) => text),
  ];
  const show = (label: Label): string => showLabel(labels, label, names);

  const alternatingStates = alternating.states.map(({ formula, mustLeave, moves }) => ({
    formula: showNormal(formula, show),
    accepting: !mustLeave,
    edges: [...moves].map(([targets, label]) => ({ label: show(label), to: membersOf(targets) })),
  }));
  const generalizedStates = generalized.edges.map((edges) => ({
    edges: edges.map(({ to, label, marks }) => ({
      label: show(label),
      to: [to],
      sets: marks.flatMap((mark, set) =>
        mark === FALSE ? [] : [mark === label ? { set } : { set, when: show(mark) }],
      ),
    })),
  }));
  const statesOf = (automaton: Automaton): StateDescription[] =>
    automaton.edges.map((edges, state) => ({
      accepting: isAccepting(automaton, state),
      edges: edges.map(({ to, label }) => ({ label: show(label), to: [to] })),
    }));

  return {
    alternating: described(alternatingStates, membersOf(alternating.initial), 1),
    generalized: described(generalizedStates, [0], generalized.sets),
    buchi: described(statesOf(buchi), [0], 1),
  };
}

function described(
  stateList: StateDescription[],
  initial: number[],
  acceptanceSets: number,
): AutomatonDescription {
  const edges = stateList.reduce((sum, state) => sum + state.edges.length, 0);
  return { states: stateList.length, edges, initial, acceptanceSets, stateList };
}

export function showLabel(labels: Labels, label: Label, names: readonly string[]): string {
  if (label <= TRUE) return `${label === TRUE}`;
  const cubes = labels
    .cubes(label)
    .map((cube) => cube.map((literal) => (literal < 0 ? `!${names[~literal]}` : names[literal])));
  return cubes
    .map((cube) =>
      cube.length > 1 && cubes.length > 1 ? `(${cube.join(" && ")})` : cube.join(" && "),
    )
    .join(" || ");
}

/** Shared parts are written out each time, so the text is cut before it can explode. */
const LONGEST_FORMULA = 300;

function showNormal(formula: Normal, showLetters: (label: Label) => string): string {
  let budget = LONGEST_FORMULA;
  const operand = (part: Normal): string => {
    const text = show(part);
    return isUnary(part) || /^(!?[^ ()]+|!?\([^()]*\))$/.test(text) ? text : `(${text})`;
  };
  const show = (part: Normal): string => {
    if (budget-- < 0) return "…";
    if (part.kind === "label") return showLetters(part.label);
    if (part.kind === "X") return `X ${operand(part.operand)}`;
    if ("operands" in part) return part.operands.map(operand).join(` ${part.kind} `);
    if (isUnary(part)) return `${part.kind === "U" ? "F" : "G"} ${operand(part.right)}`;
    return `${operand(part.left)} ${part.kind} ${operand(part.right)}`;
  };
  return show(formula);
}

function isUnary(formula: Normal): boolean {
  if (formula.kind !== "U" && formula.kind !== "R") return formula.kind === "X";
  return (
    formula.left.kind === "label" && formula.left.label === (formula.kind === "U" ? TRUE : FALSE)
  );
}
