// When garbage is collected, when the tables grow, and when the variables are reordered.

import { OutOfMemory } from "../../host/limits.js";
import { Traversal } from "./inspection.js";
import { PARTIALS } from "./node-kernel.js";
import { MOST_NODES, NodeTable, type Bdd } from "./node-table.js";
import { Sifting } from "./sifting.js";
import { StepCounter } from "./step-counter.js";

export interface BddOptions {
  /** Called every millisecond or so. What it throws ends the operation, and harms no diagram. */
  readonly poll: (during: "operation" | "sifting") => void;
  /** Whether so many more bytes may be taken. */
  readonly mayTake: (bytes: number) => boolean;
  /** A power of two. */
  readonly initialNodes: number;

  readonly mostNodesBetweenCollections: number;
  /** The least number of live nodes at which to reorder unasked. */
  readonly leastNodesReordered: number;
  /** By what factor they must have grown since the last time. */
  readonly growthBetweenReorderings: number;
}

export const DEFAULT_OPTIONS: BddOptions = {
  poll: () => undefined,
  mayTake: () => true,
  initialNodes: 2 ** 14,

  mostNodesBetweenCollections: Infinity,
  leastNodesReordered: 2 ** 16,
  growthBetweenReorderings: 2,
};

/** A smaller table grows whenever it is full, since that enlarges the cache too. */
const AMPLE_NODES = 2 ** 18;
/** With less of the table free, a search would do little but collect. */
const LEAST_FREE_SHARE = 1 / 16;
/** Reordering that leaves more than this share of the nodes did not pay, and is put off for longer. */
const SHARE_THAT_PAYS = 0.8;

/** Narrower diagrams have little to gain, and sifting takes time with the square of the variables. So the least size is for each so many variables. */
const VARIABLES_PER_LEAST_SIZE = 512;

/** Sifting may double a larger table only once, since it reserves far more than it uses. */
const MOST_NODES_FOR_SIFTING = 2 ** 22;

/** In nodes times variables: about a second. */
const MOST_THOROUGH_WORK = 10_000_000;

/** An operation's levels are out of date, and it must begin again. */
class Reordered extends Error {}

export class NodeSpace {
  readonly nodes: NodeTable;
  readonly counter: StepCounter;
  readonly traversal: Traversal;
  /** Each is the inverse of the other. */
  variableAt: number[] = [];
  readonly levelOf: number[] = [];
  collections: number = 0;
  reorderings: number = 0;
  /** In nodes that are in use, and in live ones. */
  private collectAt = 0;
  private grownSize = 0;
  /** It grows with each new attempt, so that every operation ends. */
  private leastReorderedNow = 0;
  /** So many siftings in a row. */
  private givenUp = 0;

  constructor(readonly options: BddOptions) {
    this.nodes = new NodeTable(options.initialNodes, {
      whenFull: () => this.whenFull(),
      check: () => this.counter.check(),
    });
    this.counter = new StepCounter(this.nodes, () => options.poll("operation"));
    this.traversal = new Traversal(this.nodes);
    this.setLimits();
  }

  /** Runs an operation, again if need be, and makes its result a root. */
  run(operation: () => Bdd): Bdd {
    const { roots } = this.nodes;
    const { length } = roots;
    for (this.leastReorderedNow = 0; ;) {
      try {
        const result = operation();
        roots.push(result);
        return result;
      } catch (error) {
        roots.length = length;
        this.nodes.arrays.cells[PARTIALS] = 0;
        if (!(error instanceof Reordered)) throw error;
      }
    }
  }

  collect(): void {
    this.nodes.mark();
    this.nodes.sweep();
    this.collections++;
    this.setLimits();
  }

  /** Right after a collection. */
  reorder(): void {
    const { nodes, options } = this;
    const { size: before, capacity } = nodes;
    const sifting = new Sifting(nodes, this.traversal, this.variableAt.length / 2, {
      poll: () => options.poll("sifting"),
      reserve: (count) => {
        if (nodes.size + count > Math.max(MOST_NODES_FOR_SIFTING, 2 * capacity)) return false;
        while (nodes.size + count > nodes.capacity) if (!this.grow()) return false;
        return true;
      },
    });
    try {
      // Growth after a sifting that gave up is a sign that it should not have.
      const isCheap = before * this.variableAt.length <= MOST_THOROUGH_WORK;
      this.givenUp = sifting.run(this.givenUp < (isCheap ? 1 : 2)) ? this.givenUp + 1 : 0;
    } finally {
      this.variableAt = sifting.finish().map((level) => this.variableAt[level]);
      this.variableAt.forEach((variable, level) => (this.levelOf[variable] = level));
      nodes.clearCache();
    }
    const growth =
      options.growthBetweenReorderings ** (nodes.size > SHARE_THAT_PAYS * before ? 2 : 1);
    this.grownSize = growth * nodes.size;
    this.reorderings++;
    this.setLimits();
    this.counter.count(Math.min(sifting.work, 2 ** 30));
  }

  private get reorderAt(): number {
    const scale = Math.max(1, this.variableAt.length / VARIABLES_PER_LEAST_SIZE);
    const least = scale * this.options.leastNodesReordered;
    return Math.max(least, this.grownSize, this.leastReorderedNow);
  }

  /** In mid-operation. The partial results are roots, so a new order suits them too. */
  private whenFull(): void {
    const { nodes } = this;
    const { reorderAt } = this;
    if (nodes.size < this.collectAt) {
      const live = this.traversal.size(nodes.allRoots());
      if (live < reorderAt) return this.countAgainAfter(live);
    }
    this.collect();
    if (nodes.size >= reorderAt) {
      this.leastReorderedNow = 2 * nodes.size;
      this.reorder();
      throw new Reordered();
    }
    const isSmall =
      nodes.capacity < Math.min(AMPLE_NODES, this.options.mostNodesBetweenCollections);
    if ((isSmall || 3 * nodes.size > nodes.capacity) && this.grow()) nodes.sweep();
    this.setLimits();
    if (nodes.size >= (1 - LEAST_FREE_SHARE) * nodes.capacity) throw new OutOfMemory();
  }

  /** Says whether it could. */
  private grow(): boolean {
    const { nodes, options } = this;
    return nodes.capacity < MOST_NODES && options.mayTake(2 * nodes.bytes) && nodes.grow();
  }

  /** While no node is dead. */
  private setLimits(): void {
    const { nodes, options } = this;
    this.collectAt = Math.min(nodes.capacity, nodes.size + options.mostNodesBetweenCollections + 1);
    this.countAgainAfter(nodes.size);
  }

  /** Sifting takes time with the size, so it cannot wait for a full table. Counting must not dominate either. */
  private countAgainAfter(live: number): void {
    const { nodes } = this;
    nodes.limit = Math.min(
      this.collectAt,
      nodes.size + Math.max(this.reorderAt - live, 3 * live, 1),
    );
  }
}
