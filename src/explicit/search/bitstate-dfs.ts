// Nested depth-first search in its first form (Courcoubetis, Vardi, Wolper and Yannakakis, 1992),
// which needs no more of a state than whether it seems to have been seen. What it finds is real,
// since its stacks hold whole states; if it finds nothing, that proves nothing.

import type { Path } from "../../graphs/path.js";
import { IntStack } from "../../memory/int-stack.js";
import type { BitFilter } from "../store/bit-filter.js";
import { vectorOperations, type VectorOperations } from "../store/vectors.js";
import { GOAL, type StateSpace } from "./graphs.js";
import type { Search, Slice } from "./search.js";

// After each state on the stack comes what is to be done with it.
const TRY = 0;
const LEAVE = 1;
const END_INNER_SEARCH = 2;

const OUTER = 0;
const INNER = 1;

export class BitstateDfs implements Search {
  states: number = 0;
  transitions: number = 0;
  depth: number = 0;
  /** The successors that were dropped because the stack was full. */
  dropped: number = 0;
  found: Path<Int32Array> | undefined;

  private readonly stack = new IntStack();
  private readonly vectors: VectorOperations;
  /** Where on the stack the seed of the inner search is, or -1. */
  private seed = -1;

  constructor(
    private readonly space: StateSpace,
    /** Of the state in `space.current`. */
    private readonly isAccepting: () => boolean,
    private readonly seen: BitFilter,
    private readonly maxStackWords: number,
  ) {
    this.vectors = vectorOperations(space.width);
    for (const state of space.initialStates.toReversed()) this.push(state, 0);
  }

  advance(slice: Slice): boolean {
    while (!this.found && this.stack.length > 0) {
      if (slice.isOver(this.states)) return false;
      this.step();
    }
    return true;
  }

  private step(): void {
    const { stack, space } = this;
    const at = stack.length - space.width - 1;
    const task = stack.top;
    this.vectors.copy(stack.items, at, space.current, 0);
    if (task === TRY && this.seen.add(space.current, 0, this.seed < 0 ? OUTER : INNER)) {
      stack.items[stack.length - 1] = LEAVE;
      this.depth++;
      this.expand();
    } else if (task === LEAVE && this.seed < 0 && this.isAccepting()) {
      stack.items[stack.length - 1] = END_INNER_SEARCH;
      this.seed = at;
      this.expand();
    } else {
      stack.length = at;
      if (task !== TRY) this.depth--;
      if (task === END_INNER_SEARCH) this.seed = -1;
    }
  }

  private expand(): void {
    const { space, stack, seed } = this;
    const count = space.expand(0);
    if (seed < 0) this.states++;
    if (count === GOAL) return this.finish(false);
    if (seed < 0) this.transitions += count;
    for (let at = (count - 1) * space.width; at >= 0; at -= space.width) {
      if (seed >= 0 && this.vectors.equal(space.successors, at, stack.items, seed))
        return this.finish(true);
      if (this.seen.has(space.successors, at, seed < 0 ? OUTER : INNER)) continue;
      if (stack.length < this.maxStackWords) this.push(space.successors, at);
      else this.dropped++;
    }
  }

  private push(states: Int32Array, at: number): void {
    for (let word = 0; word < this.space.width; word++) this.stack.push(states[at + word]);
    this.stack.push(TRY);
  }

  private finish(isLasso: boolean): void {
    const { items, length } = this.stack;
    const { width } = this.space;
    const nodes: Int32Array[] = [];
    let loop: number | undefined;
    for (let at = 0; at < length; at += width + 1) {
      if (isLasso && at === this.seed) loop = nodes.length;
      if (items[at + width] !== TRY) nodes.push(items.slice(at, at + width));
    }
    this.found = { nodes, loop };
  }
}
