export const DOT_STYLE = `  fontname=Helvetica;
  node [fontname=Helvetica, fontsize=11, fillcolor="#f5f5f5"];
  edge [fontname=Helvetica, fontsize=10];
`;

/** Graphviz cannot be interrupted, and takes minutes on a few times this. */
export const MOST_DRAWN = { nodes: 400, edges: 1000 } as const;

/** Lays out a graph in DOT, and gives it as SVG. */
export type Draw = (dot: string) => Promise<string>;

/** For Graphviz. The limits on the effort of ranking and of ordering keep a dense graph from taking minutes. */
export const LAYOUT = { format: "svg", graphAttributes: { nslimit: 4, nslimit1: 4, mclimit: 0.5 } };
