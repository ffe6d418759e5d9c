import type { StateStore } from "../store/state-store.js";
import type { StateSpace } from "./graphs.js";
import { StoredSpace } from "./stored-space.js";
import { SuccessorLists } from "./successor-lists.js";

/** Asks another view of the same store for each state's successors only once. For one thread. */
export class RememberedSpace extends StoredSpace {
  private readonly lists = new SuccessorLists();

  constructor(
    space: StateSpace,
    store: StateStore,
    private readonly inner: StoredSpace,
  ) {
    super(space, store);
  }

  override successorsOf(id: number): number {
    const { inner, lists } = this;
    if (!lists.has(id)) {
      const count = inner.successorsOf(id);
      if (count < 0) return count;
      lists.add(id, count, inner.ids, inner.first);
    }
    this.ids = lists.items;
    this.first = lists.firstOf(id);
    return lists.countOf(id);
  }
}
