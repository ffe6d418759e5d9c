import { IntStack } from "../../../memory/int-stack.js";
import { Region } from "../../../memory/region.js";
import type { Pausing } from "../../../util/pausing.js";
import { TableFull } from "../../store/memory.js";
import { GOAL, type Graph } from "../graphs.js";
import { SuccessorLists } from "../successor-lists.js";

const NODES_BETWEEN_PAUSES = 64;

/** The part of a graph that has been expanded so far, with its edges kept. */
export class Neighbourhood {
  size: number = 0;
  /** Set when a table must be enlarged before growing can go on. */
  isBlocked: boolean = false;
  private readonly lists = new SuccessorLists();

  constructor(readonly graph: Graph) {}

  has(node: number): boolean {
    return this.lists.has(node);
  }

  isGoal(node: number): boolean {
    return this.lists.countOf(node) === GOAL;
  }

  /** None, for a node that is not expanded. */
  successorsOf(node: number): Int32Array {
    const { lists } = this;
    const first = lists.firstOf(node);
    return lists.items.subarray(first, first + Math.max(0, lists.countOf(node)));
  }

  /**
   * Expands the nodes nearest to the sources, up to a number or a distance. Gives the distance below
   * which all are expanded, which is infinite if nothing is left.
   */
  *grow(sources: readonly number[], mostNodes: number, mostDistance: number): Pausing<number> {
    const isQueued = new Region();
    const queue = new IntStack();
    const enqueue = (node: number): void => {
      const flags = isQueued.ensure((node >> 5) + 1);
      if ((flags[node >> 5] & (1 << node)) === 0) queue.push(node);
      flags[node >> 5] |= 1 << node;
    };
    sources.forEach(enqueue);

    for (let next = 0, distance = 0, levelEnd = queue.length; next < queue.length; next++) {
      if (next === levelEnd) [distance, levelEnd] = [distance + 1, queue.length];
      if (next >= mostNodes || distance >= mostDistance) return distance;
      const node = queue.items[next];
      while (!this.has(node) && !this.expand(node)) {
        this.isBlocked = true;
        yield;
      }
      this.successorsOf(node).forEach(enqueue);
      if (next % NODES_BETWEEN_PAUSES === 0) yield;
    }
    return Infinity;
  }

  /** Says whether there was room. */
  private expand(node: number): boolean {
    const { graph, lists } = this;
    try {
      const count = graph.expand(node);
      lists.add(node, count, graph.successors, 0);
      this.size++;
      return true;
    } catch (error) {
      if (error instanceof TableFull) return false;
      throw error;
    }
  }
}
