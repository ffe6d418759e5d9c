// Nested depth-first search for a reachable accepting cycle, with early detection (Schwoon and
// Esparza, "A note on on-the-fly verification algorithms", TACAS 2005). It does not recurse.

import { IntStack } from "../store/int-stack.js";
import { GOAL, LATER, type Graph, type Path } from "./graphs.js";
import { NodeBits } from "./node-bits.js";
import type { Search, Slice } from "./search.js";

const WHITE = 0; // not visited
const CYAN = 1; // on the outer search's path
const BLUE = 2; // finished by the outer search
const RED = 3; // on no accepting cycle

export class NestedDfs implements Search {
  states: number = 0;
  transitions: number = 0;
  depth: number = 0;
  /** An accepting lasso, or a path to a node at which the graph said to stop. */
  found: Path<number> | undefined;

  private readonly colours = new NodeBits();
  /** Nodes yet to try and, as `~node` beneath its successors, each node of the current path. */
  private readonly outer = new IntStack();
  private readonly inner = new IntStack();
  /** The accepting node that the inner search began at. */
  private seed = -1;

  constructor(private readonly graph: Graph) {
    this.outer.push(graph.initial);
  }

  advance(slice: Slice): boolean {
    const { outer, inner } = this;
    while (!this.found && outer.length > 0) {
      if (slice.isOver(this.states)) return false;
      if (inner.length > 0) this.innerStep();
      else this.outerStep();
    }
    return true;
  }

  private outerStep(): void {
    const { outer, colours, graph } = this;
    const entry = outer.pop();
    if (entry >= 0) {
      if (colours.get(entry) === WHITE) this.enterOuter(entry);
    } else if (graph.isAccepting(~entry) && this.seed !== ~entry) {
      outer.push(entry);
      this.seed = ~entry;
      this.enterInner(~entry);
    } else {
      colours.set(~entry, this.seed === ~entry ? RED : BLUE);
      this.depth--;
    }
  }

  private enterOuter(node: number): void {
    const { outer, colours, graph } = this;
    outer.push(~node);
    const first = outer.length;
    const count = graph.expand(node, outer);
    if (count === LATER) {
      outer.items[first - 1] = node;
      return;
    }
    colours.set(node, CYAN);
    this.states++;
    this.depth++;
    if (count === GOAL) return this.finish(undefined);

    const { items, length } = outer;
    this.transitions += count;
    outer.length = first;
    for (let i = first; i < length; i++) {
      const next = items[i];
      const colour = colours.get(next);
      if (colour === WHITE) items[outer.length++] = next;
      else if (colour === CYAN && (graph.isAccepting(node) || graph.isAccepting(next)))
        return this.finish(next);
    }
  }

  private innerStep(): void {
    const entry = this.inner.pop();
    if (entry < 0) return;
    const colour = this.colours.get(entry);
    // The path of the outer search leads from any cyan node on to the seed.
    if (colour === CYAN) this.finish(entry);
    if (colour !== BLUE) return;
    this.colours.set(entry, RED);
    this.enterInner(entry);
  }

  private enterInner(node: number): void {
    this.inner.push(~node);
    this.graph.expand(node, this.inner);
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
