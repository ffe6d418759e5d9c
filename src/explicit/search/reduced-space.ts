// The cycle condition for LTL. Each state gets one candidate for its ample set, from the look-ahead or
// when it is first met. Whether that stands is decided once and remembered, by a depth-first search
// through the candidates that never sees the property. So every search of the product works on one
// fixed graph (compare Siegel, "What's wrong with on-the-fly partial order reduction", 2019).
//
//   decide(s):
//     if s is on the path: s is full
//     else: decide each undecided successor in the candidate of s; then, unless s is full, it stands
//
// A candidate stands only after all its successors have been decided. Round a cycle of reduced states
// each would have been decided after the next, so there is no such cycle. That holds for any number
// of threads, each with a path of its own, since the first candidate and the first decision stay.

import { IntStack } from "../../memory/int-stack.js";
import { BAIL_OUT } from "../compiler/script.js";
import type { Memory } from "../store/memory.js";
import type { StateStore } from "../store/state-store.js";
import { LATER, type Reduction, type StateSpace } from "./graphs.js";
import { IdChunks } from "./id-chunks.js";
import { LookAhead, MOST_SUCCESSORS, UNLISTED, type Listing } from "./look-ahead.js";
import { NodeFlags } from "./node-flags.js";
import { NO_LETTER } from "./stored-space.js";

/** Deciding must not run far ahead of the search, whose limits and progress do not count it. */
const LONGEST_STACK = 300_000;
const STEPS_PER_CALL = 256;

export class ReducedSpace extends LookAhead {
  private readonly undecided: IdChunks;
  /** States yet to decide and, as `~id`, each state of the path. */
  private readonly stack = new IntStack();
  private readonly onPath = new NodeFlags();
  /** The unlisted state whose successors are still in `ids`, and their count. */
  private latest = -1;
  private latestCount = 0;

  constructor(
    space: StateSpace,
    store: StateStore,
    memory: Memory,
    listing: Listing,
    private readonly reduction: Reduction,
  ) {
    super(space, store, memory, listing, reduction);
    this.undecided = new IdChunks(memory, store, false);
  }

  override get isComplete(): boolean {
    return super.isComplete && this.undecided.areAllTaken;
  }

  override get hasChunk(): boolean {
    return super.hasChunk || this.undecided.next < this.undecided.end;
  }

  override successorsOf(id: number): number {
    if (this.positionOf(id) > 0) return super.successorsOf(id);
    this.latest = -1;
    if (!this.decide(id)) return LATER;
    if (this.latest === id && this.positionOf(id) === UNLISTED) return this.latestCount;
    this.load(id);
    return super.successorsOf(id);
  }

  /** Candidates are decided once all states have one, since nothing need then be expanded on its own. */
  override advance(): number | undefined {
    const { undecided: chunk, store } = this;
    const expanded = super.advance();
    if (expanded !== undefined || !this.hasRoom || !chunk.take()) return expanded;
    const positions = this.positions.ensure(chunk.end);
    // Most states need no decision, and are passed over at once.
    for (let id = chunk.next; id < chunk.end; id++) {
      if (positions[id] > 0 || store.isVacant(id)) continue;
      chunk.next = id;
      if (!this.decide(id)) return 0;
    }
    chunk.next = chunk.end;
    return 0;
  }

  /** Says whether it has got that far. A state leaves the stack only once it is decided, so a full table loses nothing. */
  private decide(root: number): boolean {
    const { stack } = this;
    for (let steps = 0; stack.length > 0 || this.positionOf(root) <= 0; steps++) {
      if (steps === STEPS_PER_CALL) return false;
      if (stack.length === 0) stack.push(root);
      const id = stack.top;
      if (id < 0) this.leave(~id);
      else this.visit(id);
    }
    return true;
  }

  private visit(id: number): void {
    const { stack, onPath } = this;
    const position = this.positionOf(id);
    if (position > 0) return void stack.pop();
    if (position === 0) return this.expand(id, position);
    if (onPath.get(id) !== 0 || stack.length > LONGEST_STACK)
      return this.breakCycleAt(id, position);
    onPath.raise(id, 1);
    stack.items[stack.length - 1] = ~id;
    this.latest = -1;
    for (let i = this.read(-position) - 1; i >= 0; i--) {
      const next = this.ids[this.first + i];
      if (this.positionOf(next) <= 0) stack.push(next);
    }
  }

  private leave(id: number): void {
    const position = this.positionOf(id);
    if (position < 0) this.change(id, position, -position);
    this.onPath.lower(id, 1);
    this.stack.pop();
  }

  private breakCycleAt(id: number, candidate: number): void {
    this.expand(id, candidate);
    this.reduction.expandInFull();
  }

  /** For a candidate, if it has none; and else in full. */
  private expand(id: number, old: number): void {
    const { space, reduction } = this;
    this.latest = -1;
    this.load(id);
    const letter = this.letterHere();
    if (letter === NO_LETTER) return this.change(id, old, UNLISTED);
    const all = space.expand(0);
    const isListable = all > 0 && all <= MOST_SUCCESSORS;
    const count = this.intern(isListable && old === 0 ? reduction.keepAmple(0, all) : all);
    if (count === all && !(isListable && this.hasRoom)) {
      [this.latest, this.latestCount] = [id, count];
      return this.change(id, old, UNLISTED);
    }
    const position = this.takeRoom(1, count);
    this.write(position, letter, this.ids, 0, count);
    this.change(id, old, count < all ? -position : position);
  }

  /** None, if an atom has a fault in the state just loaded, or no search goes on from it. */
  private letterHere(): number {
    const { letters } = this.listing;
    try {
      const letter = letters?.of(0) ?? 0;
      return letters?.endsAll && (letter & letters.needed) === 0 ? NO_LETTER : letter;
    } catch (thrown) {
      if (thrown !== BAIL_OUT) throw thrown;
      return NO_LETTER;
    }
  }
}
