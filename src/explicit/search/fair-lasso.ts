import type { Path } from "../../graphs/path.js";
import { IntStack } from "../../memory/int-stack.js";
import { Region } from "../../memory/region.js";
import type { FairGraph } from "./graphs.js";

interface Hop {
  readonly node: number;
  readonly step: number;
}

/**
 * A lasso into a strongly connected set of nodes that meets all that it raises. The loop goes to the
 * nearest node or step that meets something more, until nothing that it has raised is left.
 */
export function fairLasso(
  graph: FairGraph,
  isExplored: (node: number) => boolean,
  isInside: (node: number) => boolean,
  sources: readonly number[] = graph.initialNodes.filter(isExplored),
): Path<number> {
  const finder = new PathFinder(graph);
  const inside = sources.find(isInside);
  const hops =
    inside === undefined
      ? finder.find(sources, isExplored, ({ node }) => isInside(node))
      : [{ node: inside, step: -1 }];
  const here = (): number => hops[hops.length - 1].node;
  const loop = hops.length - 1;

  const [raised, met, gain] = [0, 0, 0].map(() => new Int32Array(graph.words));
  const isOwed = (bits: Int32Array): boolean =>
    bits.some((some, word) => (some & raised[word] & ~met[word]) !== 0);
  function record({ node, step }: Hop): void {
    graph.expand(node);
    graph.addMetBy(step, met, 0);
    graph.raised.forEach((bits, word) => (raised[word] |= bits));
    graph.met.forEach((bits, word) => (met[word] |= bits));
  }
  function helps({ node, step }: Hop): boolean {
    graph.expand(node);
    gain.set(graph.met);
    graph.addMetBy(step, gain, 0);
    return isOwed(gain);
  }

  record({ node: here(), step: -1 });
  while (isOwed(raised) || hops.length === loop + 1 || here() !== hops[loop].node) {
    const isEnd = isOwed(raised) ? helps : ({ node }: Hop) => node === hops[loop].node;
    for (const hop of finder.find([here()], isInside, isEnd).slice(1)) {
      hops.push(hop);
      record(hop);
    }
  }
  return {
    nodes: hops.slice(0, -1).map(({ node }) => node),
    steps: hops.slice(1).map(({ step }) => step),
    loop,
  };
}

/** Breadth-first search for a path of at least one step. Its first hop is a source. */
class PathFinder {
  /** For each node, the number of the latest search that reached it. */
  private readonly reachedIn = new Region();
  private searches = 0;

  constructor(private readonly graph: FairGraph) {}

  find(
    sources: readonly number[],
    isAllowed: (node: number) => boolean,
    isEnd: (hop: Hop) => boolean,
  ): Hop[] {
    const { graph } = this;
    const search = ++this.searches;
    // Triples of a node, the step to it, and the position of the triple before.
    const queue = new IntStack();
    for (const source of sources) for (const item of [source, -1, -1]) queue.push(item);
    for (let at = 0; at < queue.length; at += 3) {
      const count = Math.max(0, graph.expand(queue.items[at]));
      const hops = Array.from({ length: count }, (_, i) => ({
        node: graph.successors[i],
        step: graph.stepTo(i),
      }));
      for (const hop of hops.filter(({ node }) => isAllowed(node))) {
        if (isEnd(hop)) {
          const way = [hop];
          for (let back = at; back >= 0; back = queue.items[back + 2])
            way.push({ node: queue.items[back], step: queue.items[back + 1] });
          return way.reverse();
        }
        const reachedIn = this.reachedIn.ensure(hop.node + 1);
        if (reachedIn[hop.node] !== search)
          for (const item of [hop.node, hop.step, at]) queue.push(item);
        reachedIn[hop.node] = search;
      }
    }
    throw new Error("a fair component has no fair cycle");
  }
}
