// The small drawings of a page. They carry no colours: the page's style sheet gives them.

import type { CheckResult, ProcessOutline } from "../../index.js";
import { quoted } from "../../util/dot.js";
import type { Draw } from "../graphs/drawing.js";
import type { Diagram } from "./data.js";

const MOST_EDGES = 120;
const LONGEST_LABEL = 20;

export async function diagramOf(
  { name, initial, locations, transitions }: ProcessOutline,
  svgOf: Draw,
): Promise<Diagram> {
  const edges = new Map(transitions.map((each) => [`go-${each.from}-${each.to}`, each]));
  if (edges.size + locations.length > MOST_EDGES) return { process: name };
  const svg = await draw(svgOf, quoted(initial), [
    "node [shape=box, style=rounded, height=0.3, width=0.3]",
    ...locations.map(
      (each) =>
        `${quoted(each.name)} [id=${quoted(`at-${each.name}`)}${each.committed ? ", class=committed" : ""}]`,
    ),
    ...[...edges].map(
      ([id, { from, to }]) => `${quoted(from)} -> ${quoted(to)} [id=${quoted(id)}]`,
    ),
  ]);
  return { process: name, svg, hasCommitted: locations.some(({ committed }) => committed) };
}

/** Long labels would overlap, and so get numbers. */
export async function automatonDiagramOf(
  { states }: NonNullable<CheckResult["automaton"]>,
  svgOf: Draw,
): Promise<{ svg: string; labels: string[] }> {
  const all = states.flatMap(({ edges }) => edges.map(({ label }) => label));
  const labels = [...new Set(all)].filter(({ length }) => length > LONGEST_LABEL);
  const short = (label: string): string =>
    labels.includes(label) ? `[${labels.indexOf(label) + 1}]` : label;
  const svg = await draw(svgOf, "0", [
    "node [shape=circle, width=0.35, fixedsize=true]",
    ...states.flatMap(({ accepting, edges }, state) => [
      `${state} [id="at-${state}", peripheries=${accepting ? 2 : 1}]`,
      ...edges.map(({ to, label }) => `${state} -> ${to} [label=${quoted(` ${short(label)} `)}]`),
    ]),
  ]);
  return { svg, labels };
}

/** In a font of fixed width, Graphviz and the browser agree on the size of a label. */
async function draw(svgOf: Draw, initial: string, statements: readonly string[]): Promise<string> {
  const svg = await svgOf(`digraph {
    bgcolor=transparent; pad=0.08; ranksep=0.22; nodesep=0.25;
    node [fontname=Courier, fontsize=10]; edge [fontname=Courier, fontsize=10, arrowsize=0.6];
    "" [shape=point, width=0.06, class=start];
    ${statements.join(";\n")};
    "" -> ${initial};
  }`);
  // Several diagrams share one document, in which ids would clash.
  return svg
    .slice(svg.indexOf("<svg"))
    .replace(/<title>[^<]*<\/title>|<!--[^]*?-->| xmlns(?::xlink)?="[^"]*"/g, "")
    .replace(/<g id=/g, "<g data-id=");
}
