import { IntStack } from "../../memory/int-stack.js";
import { Region } from "../../memory/region.js";
import type { StateStore } from "../store/state-store.js";
import type { StateSpace } from "./graphs.js";
import { StoredSpace } from "./stored-space.js";

/** Asks another view of the same store for each state's successors only once. For one thread. */
export class RememberedSpace extends StoredSpace {
  /** For each state, where its list is: a count, and so many ids. */
  private readonly positions = new Region();
  private readonly lists = new IntStack();

  constructor(
    space: StateSpace,
    store: StateStore,
    private readonly inner: StoredSpace,
  ) {
    super(space, store);
    this.lists.push(0);
  }

  override successorsOf(id: number): number {
    const { inner, lists } = this;
    const positions = this.positions.ensure(id + 1);
    if (positions[id] === 0) {
      const count = inner.successorsOf(id);
      if (count < 0) return count;
      const position = lists.length;
      lists.push(count);
      for (let i = 0; i < count; i++) lists.push(inner.ids[inner.first + i]);
      positions[id] = position;
    }
    this.ids = lists.items;
    this.first = positions[id] + 1;
    return lists.items[positions[id]];
  }
}
