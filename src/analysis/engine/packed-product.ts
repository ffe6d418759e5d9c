import { GOAL, type StateSpace } from "../../search/graphs.js";
import type { Monitor } from "./monitor.js";

/** The same graph as `Product`, for a search that has no ids: the claim's state is one more word. */
export class PackedProduct implements StateSpace {
  readonly width: number;
  readonly backlog: number = 0;
  readonly initial: Int32Array;
  readonly current: Int32Array;
  successors: Int32Array = new Int32Array(0);

  constructor(
    private readonly model: StateSpace,
    private readonly monitor: Monitor,
  ) {
    this.width = model.width + 1;
    this.initial = Int32Array.of(...model.initial, 0);
    this.current = this.initial.slice();
  }

  isAccepting(): boolean {
    return this.monitor.program.accepting[this.current[this.model.width]];
  }

  expand(): number {
    const { model, monitor, current, width } = this;
    for (let word = 0; word < model.width; word++) model.current[word] = current[word];
    const edgeCount = monitor.follow(current[model.width]);
    if (edgeCount === 0 || edgeCount === GOAL) return edgeCount;
    const stepCount = model.expand(0);
    if (stepCount === GOAL) return GOAL;

    const [states, count] = stepCount === 0 ? [model.current, 1] : [model.successors, stepCount];
    if (edgeCount * count * width > this.successors.length)
      this.successors = new Int32Array(2 * edgeCount * count * width);
    for (let edge = edgeCount - 1, at = 0; edge >= 0; edge--) {
      for (let i = 0; i < count; i++) {
        for (let word = 0; word < model.width; word++)
          this.successors[at++] = states[i * model.width + word];
        this.successors[at++] = monitor.targets[edge];
      }
    }
    return edgeCount * count;
  }
}
