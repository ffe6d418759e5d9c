import { IntStack } from "../store/int-stack.js";
import type { StateStore } from "../store/state-store.js";
import { vectorOperations } from "../store/vectors.js";
import { GOAL, type Path, type StateSpace } from "./graphs.js";
import type { Search, Slice } from "./search.js";

/** Breadth-first search. The store is also the queue, since it numbers states as they arrive. */
export class BreadthFirstSearch implements Search {
  transitions: number = 0;
  /** The id of the first goal met, which is one nearest to the initial state. */
  goal: number | undefined;
  /** The id after the last one of each level. */
  private readonly levelEnds = new IntStack();
  private next = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly store: StateStore,
  ) {
    store.addAll(space.initial, 1);
    this.levelEnds.push(1);
  }

  get states(): number {
    return this.store.size;
  }

  /** The number of levels. */
  get depth(): number {
    return this.levelEnds.length;
  }

  advance(slice: Slice): boolean {
    const { store, levelEnds } = this;
    while (this.goal === undefined && this.next < store.size) {
      if (slice.isOver(store.size)) return false;
      if (this.next === levelEnds.items[levelEnds.length - 1]) levelEnds.push(store.size);
      this.expandBatch(levelEnds.items[levelEnds.length - 1]);
    }
    return true;
  }

  /** States have no parent pointers: each level is searched again for a predecessor. */
  pathTo(id: number): Path<Int32Array> {
    const { space, store, levelEnds } = this;
    const { equal } = vectorOperations(space.width);
    const leadsTo = (target: Int32Array): boolean => {
      const count = space.expand(0);
      for (let i = 0; i < count; i++)
        if (equal(target, 0, space.successors, i * space.width)) return true;
      return false;
    };

    store.read(id, space.current);
    const nodes = [space.current.slice()];
    for (let level = levelEnds.length - 1; level >= 0; level--) {
      if (levelEnds.items[level] > id) continue;
      let candidate = level > 0 ? levelEnds.items[level - 1] : 0;
      do {
        if (candidate === levelEnds.items[level])
          throw new Error("a stored state has no predecessor");
        store.read(candidate++, space.current);
      } while (!leadsTo(nodes[nodes.length - 1]));
      nodes.push(space.current.slice());
    }
    return { nodes: nodes.reverse() };
  }

  /** Gathers the successors of several states, so that the store can look them up together. */
  private expandBatch(end: number): void {
    const { space, store } = this;
    let { next } = this;
    let count = 0;
    for (; next < end && count <= space.backlog; next++) {
      store.read(next, space.current);
      const grown = space.expand(count);
      if (grown === GOAL) {
        this.goal = next;
        break;
      }
      count = grown;
    }
    store.addAll(space.successors, count);
    this.transitions += count;
    this.next = next;
  }
}
