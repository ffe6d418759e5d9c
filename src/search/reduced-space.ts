// The cycle condition for LTL. Whether a state is reduced is decided once and remembered, by a
// depth-first search of its own that never sees the property. So every search of the product works
// on one fixed graph (compare Siegel, "What's wrong with on-the-fly partial order reduction", 2019).
//
// A state becomes reduced only after all its ample successors have been decided. Round a cycle of
// reduced states each would have been decided after the next, so there is no such cycle.

import { IntStack } from "../store/int-stack.js";
import { Region } from "../store/region.js";
import type { StateStore } from "../store/state-store.js";
import { GOAL, LATER, type Reduction, type StateSpace } from "./graphs.js";
import { NodeBits } from "./node-bits.js";
import { StoredSpace } from "./stored-space.js";

// Any other decision is the position of a list: a count, and so many ids.
const UNDECIDED = 0;
const FULL = -1;

const STEPS_PER_CALL = 4096;

export class ReducedSpace extends StoredSpace {
  private readonly decisions = new Region();
  private readonly lists = new Region();
  private listsEnd = 1;
  /** States yet to decide and, as `~id` on top of its list's position, each state of the path. */
  private readonly stack = new IntStack();
  private readonly onPath = new NodeBits();

  constructor(
    space: StateSpace,
    store: StateStore,
    private readonly reduction: Reduction,
  ) {
    super(space, store);
  }

  override successorsOf(id: number): number {
    if (this.decisionOf(id) === UNDECIDED) {
      if (this.stack.length === 0) {
        const count = this.enter(id);
        if (this.stack.length === 0) return this.intern(count);
      }
      for (let steps = 0; this.stack.length > 0; steps++) {
        if (steps === STEPS_PER_CALL) return LATER;
        this.step();
      }
      this.load(id);
    }
    const decision = this.decisionOf(id);
    if (decision === UNDECIDED) return LATER;
    if (decision === FULL) return super.successorsOf(id);
    this.ids = this.lists.words;
    this.first = decision + 1;
    return this.ids[decision];
  }

  private step(): void {
    const id = this.stack.pop();
    if (id < 0) {
      this.decide(~id, this.stack.pop());
      this.onPath.set(~id, 0);
    } else if (this.decisionOf(id) === UNDECIDED) {
      this.load(id);
      if (this.onPath.get(id) === 0) this.enter(id);
      else this.breakCycleAt(id);
    }
  }

  /** Expands the loaded state. If it has no proper ample set, gives what `expand` gave. */
  private enter(id: number): number {
    const { space, stack } = this;
    const count = space.expand(0);
    const kept = count === GOAL ? count : this.reduction.keepAmple(0, count);
    if (kept === count) {
      this.decide(id, FULL);
      return count;
    }
    const ids = this.store.addAll(space.successors, kept);
    const list = this.listsEnd;
    const lists = this.lists.ensure((this.listsEnd += kept + 1));
    lists[list] = kept;
    this.onPath.set(id, 1);
    stack.push(list);
    stack.push(~id);
    for (let i = kept - 1; i >= 0; i--) stack.push((lists[list + 1 + i] = ids[i]));
    return kept;
  }

  private breakCycleAt(id: number): void {
    this.decide(id, FULL);
    this.reduction.overrule();
  }

  private decisionOf(id: number): number {
    return this.decisions.ensure(id + 1)[id];
  }

  /** The first decision stands. */
  private decide(id: number, decision: number): void {
    if (this.decisionOf(id) === UNDECIDED) this.decisions.words[id] = decision;
  }
}
