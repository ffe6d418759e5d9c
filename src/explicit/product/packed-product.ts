import { STUTTER } from "../../graphs/stored-graph.js";
import type { Workspace } from "../../kernel/workspace.js";
import { lengthened } from "../../util/arrays.js";
import { GOAL, type StateSpace } from "../search/graphs.js";
import type { GoalSpace } from "./goal-space.js";
import type { Monitor } from "./monitor.js";

/** The same graph as `Product`, for a search that takes whole states: the claim's state is one more word. */
export class PackedProduct implements StateSpace {
  readonly width: number;
  readonly backlog: number;
  readonly initialStates: readonly Int32Array[];
  readonly current: Int32Array;
  readonly workspace: Workspace;
  successors: Int32Array;
  /** Of the latest expansion: where its successors begin, and the steps of the model. */
  private first = 0;
  private stepCount = 0;

  constructor(
    private readonly model: GoalSpace,
    private readonly monitor: Monitor,
  ) {
    this.width = model.width + 1;
    this.backlog = model.backlog;
    this.initialStates = model.initialStates.map((state) => lengthened(state, this.width));
    this.current = this.initialStates[0].slice();
    this.workspace = model.workspace;
    this.successors = this.workspace.array(2 * model.successors.length);
  }

  isAccepting(): boolean {
    return this.monitor.program.accepting[this.current[this.model.width]];
  }

  /** The id of the step to one of the successors that were just made. */
  stepTo(successor: number): number {
    return this.stepCount === 0
      ? STUTTER
      : this.model.stepTo((successor - this.first) % this.stepCount);
  }

  expand(first: number): number {
    const { model, monitor, current, width } = this;
    for (let word = 0; word < model.width; word++) model.current[word] = current[word];
    const edgeCount = monitor.follow(current[model.width]);
    if (edgeCount === GOAL) return GOAL;
    if (edgeCount === 0) return first;
    const stepCount = model.expand(0);
    if (stepCount === GOAL) return GOAL;
    this.first = first;
    this.stepCount = stepCount;

    const isStuttering = stepCount === 0 && model.system.faults === 0;
    const states = isStuttering ? model.current : model.successors;
    const count = isStuttering ? 1 : stepCount;
    for (let edge = edgeCount - 1; edge >= 0; edge--, first += count)
      this.successors = withPairs(
        this.successors,
        first,
        states,
        count,
        width,
        monitor.targets[edge],
      );
    return first;
  }
}

/** Writes states from position `first` on, each with `tag` as its last word. Gives the array, which may be a longer one. */
export function withPairs(
  pairs: Int32Array,
  first: number,
  states: Int32Array,
  count: number,
  width: number,
  tag: number,
): Int32Array {
  if ((first + count) * width > pairs.length)
    pairs = lengthened(pairs, 2 * (first + count) * width);
  for (let i = 0, from = 0, at = first * width; i < count; i++) {
    for (let word = 1; word < width; word++) pairs[at++] = states[from++];
    pairs[at++] = tag;
  }
  return pairs;
}
