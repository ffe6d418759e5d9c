import type { Path } from "../../graphs/path.js";
import { IntStack } from "../../memory/int-stack.js";
import { GOAL } from "../search/graphs.js";
import { NodeFlags } from "../search/node-flags.js";
import type { ClusterSearch } from "./cluster-levels.js";
import { acceptingCycle, type CyclePart } from "./owcty.js";
import { pathBack } from "./path-back.js";
import type { ProductPart } from "./product-part.js";
import { GOAL_IS_FOUND, type Rounds } from "./rounds.js";

const SEEN = 1;
const EXPANDED = 2;

/** The part that is known is searched for cycles each time it has grown by this factor. */
const GROWTH_BETWEEN_CYCLE_SEARCHES = 8;
const FIRST_CYCLE_SEARCH = 500;

/** Breadth-first search of a product on all ranks, with OWCTY now and then, and at the end. */
export class ClusterProduct implements ClusterSearch {
  states: number = 0;
  transitions: number = 0;
  readonly levelWidths: number[] = [];
  private readonly flags = new NodeFlags();
  private readonly queue = new IntStack();
  private readonly ends: number[] = [];
  private goal: number | undefined;

  constructor(
    private readonly part: ProductPart,
    private readonly rounds: Rounds,
  ) {
    for (const record of part.initialRecords) if (rounds.owns(record)) this.consume(record, 1);
  }

  async run(): Promise<Path<Int32Array> | undefined> {
    const { part, rounds, queue, ends } = this;
    for (let next = 0, counted = 0, nextCycleSearch = FIRST_CYCLE_SEARCH; ;) {
      this.levelWidths.push(this.states - counted);
      counted = this.states;
      const end = queue.length;
      ends.push(end);
      part.beginLevel();
      const produce = (): boolean => {
        for (let left = rounds.quota; next < end && !rounds.isFull && left > 0; left--)
          this.expand(queue.items[next++]);
        return next < end;
      };
      const isOver = !(await rounds.runLevel({
        produce,
        consume: (records, count) => this.consume(records, count),
      }));
      if (!isOver && rounds.states < nextCycleSearch) continue;
      nextCycleSearch = GROWTH_BETWEEN_CYCLE_SEARCHES * rounds.states;
      const lasso = await this.acceptingLasso();
      if (lasso || isOver) return lasso;
    }
  }

  async pathToGoal(): Promise<Path<Int32Array>> {
    const goal = await this.rounds.firstOf(
      this.goal === undefined ? undefined : this.part.recordOf(this.goal),
    );
    return { nodes: [...(await this.pathTo(goal)), goal] };
  }

  private expand(node: number): void {
    const { part, rounds } = this;
    const count = part.expand(node);
    if (count === GOAL) {
      this.goal = node;
      return rounds.haltFor(GOAL_IS_FOUND);
    }
    this.flags.raise(node, EXPANDED);
    this.transitions += count;
    rounds.post(part.successors, count);
  }

  private consume(records: Int32Array, count: number): void {
    const { part, flags, queue } = this;
    const nodes = part.nodesOf(records, count);
    for (let i = 0; i < count; i++) {
      part.noteArrival(records, i, nodes[i], this.reopen);
      if (!flags.raise(nodes[i], SEEN)) continue;
      queue.push(nodes[i]);
      this.states++;
    }
  }

  private readonly reopen = (node: number): void => {
    if ((this.flags.get(node) & EXPANDED) === 0) return;
    this.transitions -= this.part.expand(node);
    this.flags.lower(node, EXPANDED);
    this.queue.push(node);
  };

  /** A cycle of the product keeps to one component of the claim, so the rest is left out. */
  private async acceptingLasso(): Promise<Path<Int32Array> | undefined> {
    const { part, flags, queue } = this;
    const { accepting, components, isWeak } = part.monitor.program;
    const useful = new Set(components.filter((_, state) => accepting[state]));
    if (useful.size === 0) return undefined;
    const componentOf = (node: number): number => components[part.pairs.claimState(node)];
    const cycles: CyclePart = {
      width: part.width,
      isWeak,
      get successors() {
        return part.successors;
      },
      expand: (node) => part.expand(node, componentOf(node)),
      isAccepting: (node) => accepting[part.pairs.claimState(node)],
      recordOf: (node) => part.recordOf(node),
      nodesOf: (records, count) => part.nodesOf(records, count),
    };
    const candidates = queue.items
      .subarray(0, queue.length)
      .filter((node) => flags.get(node) & EXPANDED && useful.has(componentOf(node)));
    const cycle = await acceptingCycle(cycles, this.rounds, candidates);
    if (!cycle) return undefined;
    const stem = await this.pathTo(cycle[0]);
    return { nodes: [...stem, ...cycle], loop: stem.length };
  }

  private async pathTo(target: Int32Array): Promise<Int32Array[]> {
    const { part, queue, ends } = this;
    const initial = new Set(part.initialRecords.map((record) => record.join()));
    const way = await pathBack(
      this.rounds,
      part,
      { ends, nodeAt: (position) => queue.items[position] },
      ends.length,
      target,
    );
    const start = [...way, target].findLastIndex((record) => initial.has(record.join()));
    return way.slice(start);
  }
}
