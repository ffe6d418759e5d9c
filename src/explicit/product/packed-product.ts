import { lengthened } from "../../util/arrays.js";
import { STUTTER } from "../search/edge-recorder.js";
import { GOAL, type StateSpace } from "../search/graphs.js";
import type { GoalSpace } from "./goal-space.js";
import type { Monitor } from "./monitor.js";

/** The same graph as `Product`, for a search that takes whole states: the claim's state is one more word. */
export class PackedProduct implements StateSpace {
  readonly width: number;
  readonly backlog: number;
  readonly initial: Int32Array;
  readonly current: Int32Array;
  successors: Int32Array = new Int32Array(0);
  /** Of the latest expansion: where its successors begin, and the steps of the model. */
  private first = 0;
  private stepCount = 0;

  constructor(
    private readonly model: GoalSpace,
    private readonly monitor: Monitor,
  ) {
    this.width = model.width + 1;
    this.backlog = model.backlog;
    this.initial = lengthened(model.initial, this.width);
    this.current = this.initial.slice();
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

    const states = stepCount === 0 ? model.current : model.successors;
    const count = stepCount === 0 && model.system.faults === 0 ? 1 : stepCount;
    const end = first + edgeCount * count;
    if (end * width > this.successors.length)
      this.successors = lengthened(this.successors, 2 * end * width);
    const { successors } = this;
    for (let edge = edgeCount - 1, at = first * width; edge >= 0; edge--) {
      for (let i = 0; i < count; i++) {
        for (let word = 0; word < model.width; word++)
          successors[at++] = states[i * model.width + word];
        successors[at++] = monitor.targets[edge];
      }
    }
    return end;
  }
}
