// Nested depth-first search for a reachable accepting cycle, as one of any number of threads that
// share what they have finished (CNDFS: Evangelista, Laarman, Petrucci and van de Pol, "Improved
// multi-core nested depth-first search", ATVA 2012). On one thread it is the classic algorithm with
// early cycle detection (Schwoon and Esparza, TACAS 2005). It does not recurse.

import type { Path } from "../../graphs/path.js";
import { IntStack } from "../../memory/int-stack.js";
import type { Memory } from "../store/memory.js";
import { GOAL, LATER, type Graph } from "./graphs.js";
import { NodeFlags } from "./node-flags.js";
import type { Slice, ThreadSearch } from "./search.js";

// Shared flags.
const SEEN = 1; // some outer search has entered it
const BLUE = 2; // some outer search has finished it
const RED = 4; // it reaches no accepting cycle

// This thread's flags.
const CYAN = 1; // on the outer search's path
const PINK = 2; // met by an inner search

export interface DfsProgress {
  readonly states: number;
  readonly transitions: number;
  readonly depth: number;
  readonly isDone: boolean;
  /** An accepting lasso, or a path to a node at which the graph said to stop. */
  readonly found: Path<number> | undefined;
}

export class NestedDfs implements ThreadSearch<undefined, DfsProgress> {
  private states = 0;
  private transitions = 0;
  private depth = 0;
  private found: Path<number> | undefined;

  private readonly shared: NodeFlags;
  private readonly own = new NodeFlags();
  /** Nodes yet to try and, as `~node` beneath its successors, each node of the current path. */
  private readonly outer = new IntStack();
  private readonly inner = new IntStack();
  /** The nodes of the current inner search, its seed first, and how many of them may turn red. */
  private readonly pink = new IntStack();
  private cleared = 0;
  private readonly thread: number;
  private random: number;

  /** Thread 0 keeps the graph's order of successors; the others shuffle them, to drift apart. */
  constructor(
    private readonly graph: Graph,
    memory: Memory,
    roots: readonly number[] = graph.initialNodes,
  ) {
    this.shared = new NodeFlags(memory);
    this.random = this.thread = memory.thread;
    for (const node of roots.toReversed()) this.outer.push(node);
  }

  get isDone(): boolean {
    return this.outer.length === 0;
  }

  /** One more node to search from, while no search is under way. */
  startFrom(node: number): void {
    if (!(this.shared.get(node) & BLUE)) this.outer.push(node);
  }

  progress(): DfsProgress {
    const { states, transitions, depth, found } = this;
    return { states, transitions, depth, found, isDone: this.isDone };
  }

  work(_order: undefined, slice: Slice): void {
    const { outer, inner, pink } = this;
    while (outer.length > 0 && !this.found && !slice.isOver(this.states)) {
      if (inner.length > 0) this.innerStep();
      else if (pink.length > 0) this.finishInnerSearch();
      else this.outerStep();
      if (this.found) return slice.end();
    }
  }

  private outerStep(): void {
    const { outer, shared, graph } = this;
    const entry = outer.top;
    if (entry >= 0) {
      if (shared.get(entry) & BLUE) outer.pop();
      else this.enterOuter(entry);
      return;
    }
    const node = ~entry;
    shared.raise(node, BLUE);
    // In a weak graph every accepting cycle closes on an accepting node, and is seen early.
    if (!graph.isWeak && graph.isAccepting(node) && !(shared.get(node) & RED))
      this.inner.push(node);
    else this.leaveOuter();
  }

  private enterOuter(node: number): void {
    const { outer, shared, own, graph } = this;
    const count = graph.expand(node);
    if (count === LATER) return;
    outer.items[outer.length - 1] = ~node;
    own.raise(node, CYAN);
    this.depth++;
    if (shared.raise(node, SEEN)) {
      this.states++;
      this.transitions += Math.max(count, 0);
    }
    if (count === GOAL) return this.finish(undefined);

    const { successors } = graph;
    if (this.thread !== 0) this.shuffle(successors, count);
    for (let i = count - 1; i >= 0; i--) {
      const next = successors[i];
      const flags = shared.get(next);
      if (flags & BLUE) continue;
      if (!(flags & SEEN && own.get(next) & CYAN)) outer.push(next);
      else if (graph.isAccepting(node) || graph.isAccepting(next)) return this.finish(next);
    }
  }

  private leaveOuter(): void {
    this.own.lower(~this.outer.pop(), CYAN);
    this.depth--;
  }

  private innerStep(): void {
    const { inner, own, shared, graph, pink } = this;
    const node = inner.top;
    if (node < 0 || (pink.length > 0 && (own.get(node) & PINK || shared.get(node) & RED)))
      return void inner.pop();
    const count = graph.expand(node);
    if (count === LATER) return;
    inner.items[inner.length - 1] = ~node;
    own.raise(node, PINK);
    pink.push(node);
    if (count === GOAL) return this.finish(undefined);

    for (let i = count - 1; i >= 0; i--) {
      const next = graph.successors[i];
      // The path of the outer search leads from any cyan node on to the seed.
      if (own.get(next) & CYAN) return this.finish(next);
      inner.push(next);
    }
  }

  /** Another accepting node among the pink ones is another thread's seed, whose outcome comes first. */
  private finishInnerSearch(): void {
    const { pink, shared, graph } = this;
    for (this.cleared ||= 1; this.cleared < pink.length; this.cleared++) {
      const node = pink.items[this.cleared];
      if (graph.isAccepting(node) && !(shared.getLatest(node) & RED)) return;
    }
    while (pink.length > 0) shared.raise(pink.pop(), RED);
    this.cleared = 0;
    this.leaveOuter();
  }

  private shuffle(nodes: Int32Array, count: number): void {
    for (let i = count - 1; i > 0; i--) {
      this.random = (Math.imul(this.random, 1664525) + 1013904223) | 0;
      const j = (this.random >>> 8) % (i + 1);
      const node = nodes[i];
      nodes[i] = nodes[j];
      nodes[j] = node;
    }
  }

  private finish(loopStart: number | undefined): void {
    const nodes = [...pathOn(this.outer), ...pathOn(this.inner).slice(1)];
    this.found = { nodes, loop: loopStart === undefined ? undefined : nodes.indexOf(loopStart) };
  }
}

function pathOn({ items, length }: IntStack): number[] {
  return Array.from(
    items.subarray(0, length).filter((entry) => entry < 0),
    (entry) => ~entry,
  );
}
