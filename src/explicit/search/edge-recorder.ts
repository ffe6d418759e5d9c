import { STUTTER, type RecordedGraph } from "../../graphs/stored-graph.js";
import { IntStack } from "../../memory/int-stack.js";
import type { Recorder } from "./level-expander.js";

/** Keeps the edges that one thread's breadth-first search follows. It meets the nodes in order. */
export class EdgeRecorder implements Recorder {
  /** The nodes whose edges are all known. */
  expanded: number = 0;
  private readonly starts = new IntStack();
  private readonly targets = new IntStack();
  private readonly steps = new IntStack();
  /** For each node of the current batch: its id, and where its successors end. */
  private readonly batch = new IntStack();
  /** Each expansion has a list. Those of reduced nodes that were expanded again in full replace their first. */
  private readonly reopened = new Map<number, number>();

  constructor(
    /** With it, steps are kept: the one to each of the successors that were just made. */
    private readonly stepTo: ((successor: number) => number) | undefined,
    /** Whether a node without successors gets an edge to itself. */
    private readonly stutters: boolean,
  ) {
    this.starts.push(0);
  }

  noteSteps(id: number, first: number, end: number): void {
    const { stepTo, steps } = this;
    this.batch.push(id);
    this.batch.push(end);
    for (let i = first; stepTo !== undefined && i < end; i++) steps.push(stepTo(i));
    if (stepTo !== undefined && first === end && this.stutters) steps.push(STUTTER);
  }

  noteIds(ids: Int32Array): void {
    const { batch, targets, starts } = this;
    for (let at = 0, i = 0; at < batch.length; at += 2) {
      const id = batch.items[at];
      const end = batch.items[at + 1];
      if (i === end && this.stutters) targets.push(id);
      for (; i < end; i++) targets.push(ids[i]);
      if (id < this.expanded) this.reopened.set(id, starts.length - 1);
      else this.expanded++;
      starts.push(targets.length);
    }
    batch.length = 0;
  }

  /** The graph of a search that found `size` nodes, whether or not it has expanded them all. */
  graph(size: number): RecordedGraph {
    const [starts, targets, steps] = [
      this.starts.content,
      this.targets.content,
      this.steps.content,
    ];
    if (this.reopened.size === 0 && starts.length === size + 1)
      return { size, starts, targets, steps };

    const [newStarts, newTargets, newSteps] = [0, 0, 0].map(() => new IntStack());
    const laterLists = new Set(this.reopened.values());
    for (let id = 0, list = 0; id < size; id++, list++) {
      newStarts.push(newTargets.length);
      while (laterLists.has(list)) list++;
      const own = this.reopened.get(id) ?? list;
      for (let edge = starts[own]; id < this.expanded && edge < starts[own + 1]; edge++) {
        newTargets.push(targets[edge]);
        if (this.stepTo) newSteps.push(steps[edge]);
      }
    }
    newStarts.push(newTargets.length);
    return {
      size,
      starts: newStarts.content,
      targets: newTargets.content,
      steps: newSteps.content,
    };
  }
}
