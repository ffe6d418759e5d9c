import type { Viz } from "@viz-js/viz";

export const DOT_STYLE = `  fontname=Helvetica;
  node [fontname=Helvetica, fontsize=11, fillcolor="#f5f5f5"];
  edge [fontname=Helvetica, fontsize=10];
`;

/** Graphviz cannot be interrupted, and takes minutes on a few times this. */
export const MOST_DRAWN = { nodes: 400, edges: 1000 } as const;

let graphviz: Promise<Viz> | undefined;

/** Loads Graphviz's WebAssembly build on first use. */
export async function svgOf(dot: string): Promise<string> {
  graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
  // The limits on the effort of ranking and of ordering keep a dense graph from taking minutes.
  return (await graphviz).renderString(dot, {
    format: "svg",
    graphAttributes: { nslimit: 4, nslimit1: 4, mclimit: 0.5 },
  });
}
