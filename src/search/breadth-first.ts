import { IntStack } from "../store/int-stack.js";
import type { StateStore } from "../store/state-store.js";
import { vectorOperations } from "../store/vectors.js";
import type { Escapes } from "./escapes.js";
import { GOAL, type Path, type Reduction, type StateSpace } from "./graphs.js";
import type { Search, Slice } from "./search.js";

/**
 * Breadth-first search. The store is also the queue, since it numbers states as they arrive. With
 * a reduction but no `escapes`, it keeps deadlocks and may miss anything else.
 */
export class BreadthFirstSearch implements Search {
  transitions: number = 0;
  /** The id of the first goal met; without reduction, one nearest to the initial state. */
  goal: number | undefined;
  /** The id after the last one of each level. */
  private readonly levelEnds = new IntStack();
  /** Reduced states that were expanded again, in full. */
  private readonly reopened = new IntStack();
  private next = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly store: StateStore,
    private readonly reduction?: Reduction,
    private readonly escapes?: Escapes,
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
    while (this.goal === undefined && (this.next < store.size || this.reopenTrapped())) {
      if (slice.isOver(store.size)) return false;
      if (this.next === levelEnds.top) levelEnds.push(store.size);
      this.expandBatch(levelEnds.top);
    }
    return true;
  }

  /** States have no parent pointers: each level is searched again for a predecessor. */
  pathTo(goal: number): Path<Int32Array> {
    const { space, store, levelEnds } = this;
    const { equal } = vectorOperations(space.width);
    const nodes: Int32Array[] = [];
    const leadsOn = (id: number): boolean => {
      store.read(id, space.current);
      const [count, target] = [space.expand(0), nodes[nodes.length - 1]];
      for (let i = 0; i < count; i++)
        if (equal(target, 0, space.successors, i * space.width)) return true;
      return false;
    };
    const predecessorBelow = (level: number): number => {
      const end = levelEnds.items[level];
      for (let id = level > 0 ? levelEnds.items[level - 1] : 0; id < end; id++)
        if (leadsOn(id)) return id;
      const found = this.reopened.items
        .subarray(0, this.reopened.length)
        .find((id) => id < end && leadsOn(id));
      if (found === undefined) throw new Error("a stored state has no predecessor");
      return found;
    };

    for (let id = goal, level = levelEnds.length - 1; ; id = predecessorBelow(level)) {
      store.read(id, space.current);
      nodes.push(space.current.slice());
      while (level >= 0 && levelEnds.items[level] > id) level--;
      if (level < 0) return { nodes: nodes.reverse() };
    }
  }

  /** Gathers the successors of several states, so that the store can look them up together. */
  private expandBatch(end: number): void {
    const { space, store, reduction, escapes } = this;
    let { next } = this;
    let count = 0;
    for (; next < end && count <= space.backlog; next++) {
      store.read(next, space.current);
      const grown = space.expand(count);
      if (grown === GOAL) {
        this.goal = next;
        break;
      }
      const kept = reduction === undefined ? grown : reduction.keepAmple(count, grown);
      if (kept < grown) escapes?.noteReduced(next, count, kept);
      count = kept;
    }
    const ids = store.addAll(space.successors, count);
    escapes?.noteIds(ids);
    this.transitions += count;
    this.next = next;
  }

  /** Says whether that gave new states. */
  private reopenTrapped(): boolean {
    const { space, store, escapes, reopened } = this;
    if (!escapes) return false;
    const first = reopened.length;
    escapes.findTrapped(store.size, reopened);
    for (const id of reopened.items.subarray(first, reopened.length)) {
      store.read(id, space.current);
      this.reduction?.overrule();
      const count = space.expand(0);
      store.addAll(space.successors, count);
      this.transitions += count - escapes.stepsTakenFrom(id);
    }
    return this.next < store.size;
  }
}
