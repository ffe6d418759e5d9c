// FORCE (Aloul, Markov and Sakallah, GLSVLSI 2003) puts the vertices of a hypergraph in a row, so that
// those of each edge lie close together. In each round, each moves to the centre of the edges that it is in.

const ROUNDS = 50;
/** The pull of a vertex's own position, which keeps one without edges where it is. */
const INERTIA = 1 / 1000;

export function forceOrder<Vertex>(
  vertices: readonly Vertex[],
  hyperedges: readonly (readonly Vertex[])[],
): Vertex[] {
  const numbers = new Map(vertices.map((vertex, i) => [vertex, i]));
  const edges = hyperedges.map((edge) => edge.map((vertex) => numbers.get(vertex) as number));
  const [positions, sums, weights] = [0, 0, 0].map(() => new Float64Array(vertices.length));
  let order = [...vertices.keys()];
  let best = { order, span: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    order.forEach((vertex, i) => {
      positions[vertex] = i;
      sums[vertex] = i * INERTIA;
    });
    weights.fill(INERTIA);
    let span = 0;
    for (const edge of edges) {
      let sum = 0;
      for (const vertex of edge) sum += positions[vertex];
      span += spanOf(edge, positions);
      for (const vertex of edge) {
        sums[vertex] += sum / edge.length / edge.length;
        weights[vertex] += 1 / edge.length;
      }
    }
    if (span < best.span) best = { order, span };
    const next = order.toSorted((a, b) => sums[a] / weights[a] - sums[b] / weights[b]);
    if (next.every((vertex, i) => vertex === order[i])) break;
    order = next;
  }
  return best.order.map((i) => vertices[i]);
}

/** The distance between the ends of an edge that is not empty. */
export function spanOf(edge: readonly number[], positions: ArrayLike<number>): number {
  let first = Infinity;
  let last = -Infinity;
  for (const vertex of edge) {
    first = Math.min(first, positions[vertex]);
    last = Math.max(last, positions[vertex]);
  }
  return last - first;
}
