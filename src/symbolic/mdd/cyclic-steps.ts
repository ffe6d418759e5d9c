// The steps that may lie on a cycle. Along a cycle each digit comes back to its value. So a step is on
// none if it changes a digit to a value from which no steps lead back, as one does that adds to a
// counter which nothing resets. Without those steps more are found, as in a proof of termination by
// a lexicographic ranking.

import { MOST_VALUES } from "./digits.js";
import { IDENTITY, type Relation, type Relations } from "./relations.js";

/** For each relation a part of it, which has every step that is on a cycle of them all. The states have only the `values`, a mask for each digit. */
export function cyclicSteps(
  relations: Relations,
  parts: readonly Relation[],
  values: readonly number[],
): Relation[] {
  for (;;) {
    const reached = closuresOf(relations, parts, values);
    const left = relations.filtered(
      parts,
      (depth, { from, to }) => ((reached[depth][to] >> from) & 1) === 1,
    );
    if (left.every((part, i) => part === parts[i])) return left;
    parts = left;
  }
}

/** By digit and value, the mask of the values that steps lead to, and itself. It is 0 for a value that no state has. */
function closuresOf(
  relations: Relations,
  parts: readonly Relation[],
  values: readonly number[],
): Int32Array[] {
  const reached = values.map((mask) =>
    Int32Array.from({ length: MOST_VALUES }, (_, value) => mask & (1 << value)),
  );
  const nodes = new Set(parts);
  for (const node of nodes) {
    const depth = relations.depthOf(node);
    for (const { from, to, rest } of node > IDENTITY ? relations.entriesOf(node, depth) : []) {
      if (reached[depth][from] === 0 || reached[depth][to] === 0) continue;
      reached[depth][from] |= 1 << to;
      nodes.add(rest);
    }
  }
  // Warshall's algorithm.
  for (const masks of reached)
    for (let via = 0; via < MOST_VALUES; via++)
      for (let from = 0; masks[via] !== 0 && from < MOST_VALUES; from++)
        if ((masks[from] >> via) & 1) masks[from] |= masks[via];
  return reached;
}
