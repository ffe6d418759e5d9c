// A Büchi automaton in the languages of other checkers.

import { isAccepting } from "../automaton.js";
import { showLabel } from "../description.js";
import type { Stages } from "../translate.js";

/** For SPIN. */
export function writeNeverClaim(stages: Stages, name: string): string {
  const { buchi } = stages;
  const stateName = (state: number): string =>
    `${isAccepting(buchi, state) ? "accept" : "T0"}_${state === 0 ? "init" : `S${state}`}`;
  const states = guardedEdges(stages, "promela").map((edges, state) => {
    const options = edges.map(({ to, guard }) => `  :: (${guard}) -> goto ${stateName(to)}\n`);
    return `${stateName(state)}:\n${edges.length > 0 ? `  if\n${options.join("")}  fi;\n` : "  false;\n"}`;
  });
  return `/* ${asComment(name)} */\nnever {\n${states.join("")}}\n`;
}

export function writePropertyProcess(stages: Stages, name: string): string {
  const rows = guardedEdges(stages, "dve");
  const names = rows.map((_, state) => `q${state}`);
  const accepting = names.filter((_, state) => isAccepting(stages.buchi, state));
  const transitions = rows.flatMap((edges, state) =>
    edges.map(({ to, guard }) => `    q${state} -> q${to} { guard ${guard}; }`),
  );
  return [
    `/* ${asComment(name)} */`,
    "process Property {",
    `  state ${names.join(", ")};`,
    "  init q0;",
    ...(accepting.length > 0 ? [`  accept ${accepting.join(", ")};`] : []),
    ...(transitions.length > 0 ? [`  trans\n${transitions.join(",\n")};`] : []),
    "}\n",
  ].join("\n");
}

/** Atoms go in brackets, so that one that is a macro there stays one unit. */
function guardedEdges(
  { atoms, buchi }: Stages,
  language: "dve" | "promela",
): { to: number; guard: string }[][] {
  const names = atoms.map(({ text, textIn }) => `(${textIn?.(language) ?? text})`);
  return buchi.edges.map((edges) =>
    edges.map(({ to, label }) => ({ to, guard: showLabel(buchi.labels, label, names) })),
  );
}

function asComment(text: string): string {
  return text.replaceAll("*/", "* /");
}
