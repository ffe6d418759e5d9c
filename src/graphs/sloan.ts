// Sloan's algorithm (1986) numbers a graph from one end to the other, and keeps the front between the
// numbered vertices and the rest small. A hypergraph is taken as the graph of its vertices and its
// edges, as by Meijer and van de Pol (NFM 2016).

/** Of making the front larger, against being near the far end. */
const WEIGHT_OF_GROWTH = 2;

export function sloanOrder(
  vertices: readonly number[],
  hyperedges: readonly (readonly number[])[],
): number[] {
  // An edge has a negative number.
  const neighbours = new Map<number, number[]>(vertices.map((vertex) => [vertex, []]));
  const neighboursOf = (node: number): number[] => neighbours.get(node) as number[];
  hyperedges.forEach((edge, i) => {
    neighbours.set(~i, [...edge]);
    for (const vertex of edge) neighboursOf(vertex).push(~i);
  });

  const numbered = new Set<number>();
  for (const vertex of vertices) {
    if (numbered.has(vertex)) continue;
    const [start, distancesToEnd] = endsFrom(vertex, neighboursOf);
    /** Those that are numbered, or next to one that is. */
    const met = new Set<number>();
    const priorities = new Map(
      [...distancesToEnd].map(([node, distance]) => [
        node,
        distance - WEIGHT_OF_GROWTH * (neighboursOf(node).length + 1),
      ]),
    );
    const priorityOf = (node: number): number => priorities.get(node) as number;
    for (const candidates = new Set([start]); candidates.size > 0;) {
      const next = [...candidates].reduce((best, node) =>
        priorityOf(node) > priorityOf(best) ? node : best,
      );
      candidates.delete(next);
      numbered.add(next);
      for (const node of [next, ...neighboursOf(next)].filter((each) => !met.has(each))) {
        met.add(node);
        for (const near of [node, ...neighboursOf(node)].filter((each) => !numbered.has(each))) {
          priorities.set(near, priorityOf(near) + WEIGHT_OF_GROWTH);
          candidates.add(near);
        }
      }
    }
  }
  return [...numbered].filter((node) => node >= 0);
}

/** Two nodes of a component that are far apart: one of them, and the distances from the other. */
function endsFrom(
  start: number,
  neighboursOf: (node: number) => number[],
): [number, Map<number, number>] {
  function distancesFrom(root: number): Map<number, number> {
    const distances = new Map([[root, 0]]);
    for (const [node, distance] of distances)
      for (const next of neighboursOf(node))
        if (!distances.has(next)) distances.set(next, distance + 1);
    return distances;
  }
  const greatest = (distances: Map<number, number>): number =>
    [...distances.values()].at(-1) as number;
  for (let distances = distancesFrom(start); ;) {
    const far = greatest(distances);
    const [end] = [...distances.keys()]
      .filter((node) => distances.get(node) === far)
      .sort((a, b) => neighboursOf(a).length - neighboursOf(b).length);
    distances = distancesFrom(end);
    if (greatest(distances) <= far) return [start, distances];
    start = end;
  }
}
