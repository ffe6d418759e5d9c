// One-Way-Catch-Them-Young (Černá and Pelánek, "Distributed explicit fair cycle detection", SPIN 2003).
// It keeps only the nodes that an accepting one reaches, then drops those without a predecessor, and
// repeats. What is left at the end, if anything, holds an accepting cycle. Edges are not stored: each
// pass makes them again.

import { IntStack } from "../../memory/int-stack.js";
import { Region } from "../../memory/region.js";
import { pathBack, type GraphPart } from "./path-back.js";
import type { Rounds } from "./rounds.js";

/** It may leave out the edges that cannot be on an accepting cycle. */
export interface CyclePart extends GraphPart {
  isAccepting(node: number): boolean;
  /** Whether every cycle has only accepting nodes, or none. */
  readonly isWeak: boolean;
  /** The nodes of records that this rank owns, in an array that the next call overwrites. */
  nodesOf(records: Int32Array, count: number): Int32Array;
}

// Any other mark is the number of a node's predecessors, plus one.
const OUT = 0;
const UNREACHED = -1;

/**
 * Gives an accepting cycle as its records, or nothing. `candidates` are this rank's nodes that may be
 * on one, the nearest to the initial node first; they may repeat.
 */
export async function acceptingCycle(
  part: CyclePart,
  rounds: Rounds,
  candidates: Int32Array,
): Promise<Int32Array[] | undefined> {
  const search = new Owcty(part, rounds, candidates);
  for (let before = Infinity; ;) {
    await search.keepReached();
    await search.dropSources();
    const left = await rounds.sum(search.size);
    if (left === 0) return undefined;
    if (left === before || part.isWeak) return search.extractCycle();
    before = left;
  }
}

class Owcty {
  private readonly region = new Region();
  private readonly queue = new IntStack();
  /** The first node of the queue that has not been expanded. */
  private next = 0;

  constructor(
    private readonly part: CyclePart,
    private readonly rounds: Rounds,
    private members: Int32Array,
  ) {}

  get size(): number {
    return this.members.length;
  }

  /** Also counts, for each node that is kept, its predecessors among those. */
  async keepReached(): Promise<void> {
    const { members, queue, part } = this;
    const marks = this.markAll(UNREACHED);
    const reach = (node: number): void => {
      if (marks[node] !== UNREACHED) return;
      marks[node] = 1;
      queue.push(node);
    };
    for (const node of members) if (part.isAccepting(node)) reach(node);
    await this.spread(
      () => queue.length,
      (node) => (reach(node), marks[node]++),
    );
    for (const node of members) if (marks[node] === UNREACHED) marks[node] = OUT;
  }

  async dropSources(): Promise<void> {
    const { queue } = this;
    const marks = this.region.words;
    const dropIfSource = (node: number): void => {
      if (marks[node] !== 1) return;
      marks[node] = OUT;
      queue.push(node);
    };
    this.next = queue.length = 0;
    this.members.forEach(dropIfSource);
    await this.spread(
      () => queue.length,
      (node) => (marks[node]--, dropIfSource(node)),
    );
    this.members = this.members.filter((node) => marks[node] !== OUT);
  }

  /**
   * Searches from one accepting node after another for a way back to it. What a failed search has
   * reached is dropped: a component that nothing else leads to is accepting, and is never among that.
   */
  async extractCycle(): Promise<Int32Array[]> {
    const { part, rounds, queue, members } = this;
    const { communicator } = rounds;
    const marks = this.markAll(UNREACHED);
    for (let first = 0; ;) {
      while (
        first < members.length &&
        !(marks[members[first]] === UNREACHED && part.isAccepting(members[first]))
      )
        first++;
      const offers = await communicator.gather(
        first < members.length ? { first, record: part.recordOf(members[first]) } : undefined,
      );
      const best = offers
        .filter((offer) => offer !== undefined)
        .sort((a, b) => a.first - b.first)
        .at(0);
      if (!best) throw new Error("no accepting cycle is where one must be");
      const seed = offers.indexOf(best) === communicator.rank ? members[first] : -1;

      this.next = queue.length = 0;
      if (seed >= 0) queue.push(seed);
      let isClosed = false;
      const visit = (node: number): void => {
        isClosed ||= node === seed;
        if (node === seed) return;
        marks[node] = OUT;
        queue.push(node);
      };
      const ends: number[] = [];
      while ((await rounds.sum(queue.length - this.next)) > 0) {
        const end = queue.length;
        ends.push(end);
        await this.spread(() => end, visit);
        if ((await rounds.sum(Number(isClosed))) > 0)
          return pathBack(
            rounds,
            part,
            { ends, nodeAt: (position) => queue.items[position] },
            ends.length,
            best.record,
          );
      }
      if (seed >= 0) marks[seed] = OUT;
    }
  }

  private markAll(mark: number): Int32Array {
    const marks = this.region.ensure(this.members.reduce((a, b) => Math.max(a, b), 0) + 1);
    for (const node of this.members) marks[node] = mark;
    this.next = this.queue.length = 0;
    return marks;
  }

  /** Expands the queue up to `end`, and has each successor that is not out visited by its owner. */
  private spread(end: () => number, visit: (node: number) => unknown): Promise<void> {
    const { part, rounds, queue } = this;
    const marks = this.region.words;
    return rounds.run({
      produce: () => {
        for (let left = rounds.quota; this.next < end() && !rounds.isFull && left > 0; left--) {
          const count = part.expand(queue.items[this.next++]);
          rounds.post(part.successors, Math.max(count, 0));
        }
        return this.next < end();
      },
      consume: (records, count) => {
        const nodes = part.nodesOf(records, count);
        for (let i = 0; i < count; i++)
          if (nodes[i] < marks.length && marks[nodes[i]] !== OUT) visit(nodes[i]);
      },
    });
  }
}
