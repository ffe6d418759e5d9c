// A search for a fair accepting cycle. Components are merged on the fly as in Couvreur's algorithm
// (FM 1999), and each carries the conditions that its nodes raise and those that it meets. One that
// raises more than it meets is searched again without the nodes that ask too much (Emerson and Lei,
// 1987). Conditions are bits, so twenty cost what two do.

import type { Path } from "../../graphs/path.js";
import { IntStack } from "../../memory/int-stack.js";
import { Region } from "../../memory/region.js";
import { fairLasso } from "./fair-lasso.js";
import { GOAL, type FairGraph } from "./graphs.js";
import type { DfsProgress } from "./nested-dfs.js";
import type { Slice, ThreadSearch } from "./search.js";

// Any other mark of a node is its position in `open`, plus one.
const NEW = 0;
const CLOSED = -1;

interface SearchAgain {
  readonly nodes: Int32Array;
  /** Nodes that raise one of these are left out. */
  readonly unmet: Int32Array;
}

export class FairCycleSearch implements ThreadSearch<undefined, DfsProgress> {
  private states = 0;
  private transitions = 0;
  private depth = 0;
  private found: Path<number> | undefined;

  private readonly marks = new Region();
  /** Pairs of a node to try and the step to it; for a node of the current path, `~node`. */
  private readonly stack = new IntStack();
  /** The nodes of the components that are not closed yet. */
  private readonly open = new IntStack();
  /** For each such component: its start in `open`, the step into it, what it raises, what it meets. */
  private readonly roots = new IntStack();
  private readonly rootSize: number;
  private readonly later: SearchAgain[] = [];
  private unmet: Int32Array | undefined;
  /** Where in `open` a fair component starts, once there is one. */
  private fairStart: number | undefined;

  constructor(private readonly graph: FairGraph) {
    this.rootSize = 2 + 2 * graph.words;
    for (const node of graph.initialNodes.toReversed()) this.pushStep(node, -1);
  }

  progress(): DfsProgress {
    const { states, transitions, depth, found } = this;
    return {
      states,
      transitions,
      depth,
      found,
      isDone: this.stack.length === 0 && this.later.length === 0 && this.fairStart === undefined,
    };
  }

  work(_order: undefined, slice: Slice): void {
    const { stack } = this;
    while (
      !this.found &&
      this.fairStart === undefined &&
      (stack.length > 0 || this.beginAgain()) &&
      !slice.isOver(this.states)
    ) {
      const node = stack.items[stack.length - 2];
      const mark = node < 0 ? CLOSED : this.markOf(node);
      if (mark === NEW) {
        this.enter(node);
        continue;
      }
      const step = stack.top;
      stack.length -= 2;
      if (node < 0) this.leave(~node);
      else if (mark !== CLOSED) this.merge(mark - 1, step);
    }
    // A full table may interrupt this, which is then done again.
    if (this.fairStart !== undefined) this.found ??= this.lassoInto(this.fairStart);
    if (this.found || this.progress().isDone) slice.end();
  }

  private enter(node: number): void {
    const { graph, stack, open, roots, unmet } = this;
    const count = graph.expand(node);
    if (unmet?.some((bits, word) => (bits & graph.raised[word]) !== 0)) {
      this.marks.words[node] = CLOSED;
      return;
    }
    stack.items[stack.length - 2] = ~node;
    this.depth++;
    if (!unmet) this.states++;
    if (count === GOAL) {
      const path = stack.content.filter((entry, i) => i % 2 === 0 && entry < 0);
      this.found = { nodes: Array.from(path, (entry) => ~entry) };
      return;
    }
    if (!unmet) this.transitions += count;

    roots.push(open.length);
    roots.push(stack.top);
    for (const bits of graph.raised) roots.push(bits);
    for (const bits of graph.met) roots.push(bits);
    open.push(node);
    this.marks.words[node] = open.length;
    for (let i = count - 1; i >= 0; i--) this.pushStep(graph.successors[i], graph.stepTo(i));
  }

  /** A step back into an open component closes a cycle through all the later ones. */
  private merge(position: number, step: number): void {
    const { graph, roots, rootSize } = this;
    const { items } = roots;
    let top = roots.length - rootSize;
    for (; items[top] > position; top -= rootSize) {
      for (let i = 2; i < rootSize; i++) items[top - rootSize + i] |= items[top + i];
      graph.addMetBy(items[top + 1], items, top - graph.words);
    }
    roots.length = top + rootSize;
    graph.addMetBy(step, items, roots.length - graph.words);

    for (let word = 0; word < graph.words; word++) if (this.unmetIn(top, word) !== 0) return;
    this.fairStart = items[top];
  }

  private lassoInto(start: number): Path<number> {
    return fairLasso(
      this.graph,
      (node) => this.markOf(node) !== NEW || this.unmet !== undefined,
      (node) => this.markOf(node) > start,
    );
  }

  private leave(node: number): void {
    const { roots, open, graph } = this;
    const top = roots.length - this.rootSize;
    const start = roots.items[top];
    this.depth--;
    if (open.items[start] !== node) return;

    let hasNoFairCycle = open.length - start === 1;
    for (let word = 0; word < graph.words; word++)
      hasNoFairCycle ||= (this.unmetIn(top, word) & graph.alwaysRaised[word]) !== 0;
    if (!hasNoFairCycle) {
      const unmet = graph.alwaysRaised.map((_, word) => this.unmetIn(top, word));
      this.later.push({ nodes: open.items.slice(start, open.length), unmet });
    }
    while (open.length > start) this.marks.words[open.pop()] = CLOSED;
    roots.length = top;
  }

  private beginAgain(): boolean {
    const again = this.later.pop();
    if (!again) return false;
    this.unmet = again.unmet;
    for (const node of again.nodes) {
      this.marks.words[node] = NEW;
      this.pushStep(node, -1);
    }
    return true;
  }

  private unmetIn(root: number, word: number): number {
    const { items } = this.roots;
    return items[root + 2 + word] & ~items[root + 2 + this.graph.words + word];
  }

  private pushStep(node: number, step: number): void {
    this.stack.push(node);
    this.stack.push(step);
  }

  private markOf(node: number): number {
    return this.marks.ensure(node + 1)[node];
  }
}
