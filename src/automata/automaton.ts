import { TRUE, type Label, type Labels } from "../logic/labels.js";

/**
 * A generalized Büchi automaton with acceptance on edges. State 0 is initial. A run is accepting
 * if it meets every acceptance set infinitely often.
 */
export interface Automaton {
  readonly labels: Labels;
  readonly sets: number;
  /** By source; at most one edge for each target. */
  readonly edges: readonly (readonly Edge[])[];
}

export interface Edge {
  readonly to: number;
  readonly label: Label;
  /**
   * For each acceptance set, the letters on which the edge is in it. One such edge stands for up
   * to 2^sets plain ones, which keeps `G F p1 && … && G F pn` small.
   */
  readonly marks: readonly Label[];
}

/** A Büchi automaton is one with a single set, which holds all edges of a state or none. */
export function isAccepting({ edges }: Automaton, state: number): boolean {
  return edges[state].some(({ label, marks }) => marks[0] === label);
}

export function acceptingStatesOf(automaton: Automaton): boolean[] {
  return automaton.edges.map((_, state) => isAccepting(automaton, state));
}

/** Whether a state accepts every word by staying where it is. */
export function isSink({ edges }: Automaton, state: number): boolean {
  return edges[state].some(
    ({ to, label, marks }) => to === state && [label, ...marks].every((each) => each === TRUE),
  );
}

/** Joins edges with one target. A run that takes both infinitely often can take them in turn. */
export function mergeEdges(labels: Labels, edges: Iterable<Edge>): Edge[] {
  const byTarget = new Map<number, Edge>();
  for (const edge of edges) {
    const { to } = edge;
    const twin = byTarget.get(to);
    const marks = twin?.marks.map((mark, set) => labels.or(mark, edge.marks[set]));
    byTarget.set(
      to,
      twin && marks ? { to, label: labels.or(twin.label, edge.label), marks } : edge,
    );
  }
  return [...byTarget.values()].sort((a, b) => a.to - b.to);
}

/** The edge, for these letters alone. */
export function restrict(labels: Labels, edge: Edge, letters: Label): Edge {
  const marks = edge.marks.map((mark) => labels.and(mark, letters));
  return { to: edge.to, label: labels.and(edge.label, letters), marks };
}

type Marked = Pick<Edge, "label" | "marks">;

/** The letters on which `other` can be taken, with all the marks that `edge` has. */
export function lettersOutdone(labels: Labels, edge: Marked, other: Marked): Label {
  return edge.marks.reduce(
    (letters, mark, set) => labels.without(letters, labels.without(mark, other.marks[set])),
    other.label,
  );
}
