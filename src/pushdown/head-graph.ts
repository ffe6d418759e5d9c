// Paths and cycles among the reachable heads. A head repeats if a cycle through it accepts: its steps
// never look below it, so they can be taken again on whatever they leave there.

import TinyQueue from "tinyqueue";
import { componentsOf } from "../graphs/components.js";
import { storedGraphOf } from "../graphs/stored-graph.js";
import type { Pausing } from "../util/pausing.js";
import type { Edge, Head } from "./summaries.js";

/** The edges that lie on a cycle. */
export function* cyclicEdges(heads: readonly Head[]): Pausing<Edge[]> {
  const { of } = yield* componentsOf(
    storedGraphOf(heads.length, (id) => heads[id].edges.map(({ to }) => to.id)),
  );
  return heads.flatMap(({ id, edges }) => edges.filter(({ to }) => of[to.id] === of[id]));
}

/** With the fewest steps of the system, by Dijkstra's algorithm. */
export function* pathToNearest(
  from: Head,
  isGoal: (head: Head) => boolean,
): Pausing<Edge[] | undefined> {
  const entered = new Map<Head, Edge | undefined>();
  const queue = new TinyQueue<{ head: Head; edge?: Edge; length: number }>(
    [{ head: from, length: 0 }],
    (a, b) => a.length - b.length,
  );
  for (let next = queue.pop(); next; next = queue.pop()) {
    const { head, edge, length } = next;
    if (entered.has(head)) continue;
    entered.set(head, edge);
    if (isGoal(head)) {
      const path: Edge[] = [];
      for (let back = edge; back; back = entered.get(back.by.head)) path.push(back);
      return path.reverse();
    }
    for (const each of head.edges)
      queue.push({ head: each.to, edge: each, length: length + each.by.length });
    if (entered.size % 1024 === 0) yield;
  }
  return undefined;
}

/** To the nearest repeating head, and round an accepting cycle. */
export function* acceptingLasso(
  heads: readonly Head[],
): Pausing<{ stem: Edge[]; cycle: Edge[] } | undefined> {
  const accepting = (yield* cyclicEdges(heads)).filter(({ by }) => by.accepts);
  // The edges of a head come shortest first.
  const firstOf = new Map(accepting.toReversed().map((edge) => [edge.by.head, edge]));
  const stem = yield* pathToNearest(heads[0], (head) => firstOf.has(head));
  if (!stem) return undefined;
  const first = firstOf.get(stem[stem.length - 1].to) as Edge;
  const back = (yield* pathToNearest(first.to, (head) => head === first.by.head)) as Edge[];
  return { stem, cycle: [first, ...back] };
}
