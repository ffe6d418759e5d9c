import { IntStack } from "../../memory/int-stack.js";
import { Region } from "../../memory/region.js";

/** The successors of the nodes that have been expanded so far. For one thread. */
export class SuccessorLists {
  /** For each node, where its list is: a count or `GOAL`, and the successors. */
  private readonly positions = new Region();
  private readonly lists = new IntStack();

  constructor() {
    this.lists.push(0);
  }

  /** All lists end to end. `add` may replace the array. */
  get items(): Int32Array {
    return this.lists.items;
  }

  has(node: number): boolean {
    return this.positions.ensure(node + 1)[node] !== 0;
  }

  /** Where in `items` the successors of a node begin. */
  firstOf(node: number): number {
    return this.positions.ensure(node + 1)[node] + 1;
  }

  /** 0, for a node that is not expanded. */
  countOf(node: number): number {
    return this.lists.items[this.firstOf(node) - 1];
  }

  add(node: number, count: number, successors: Int32Array, first: number): void {
    const { lists } = this;
    this.positions.ensure(node + 1)[node] = lists.length;
    lists.push(count);
    for (let i = 0; i < count; i++) lists.push(successors[first + i]);
  }
}
