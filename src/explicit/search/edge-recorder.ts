import { STUTTER, type RecordedGraph } from "../../graphs/stored-graph.js";
import { IntStack } from "../../memory/int-stack.js";

export interface EdgeOptions {
  /** Keep the step behind each edge. */
  readonly steps?: boolean;
  /** Give each deadlock an edge to itself. A product has them anyway. */
  readonly stutters?: boolean;
}

/** The expansions of one thread, as plain data. The edges of the k-th are those from `starts[k]` on. */
export interface EdgeLists extends Omit<RecordedGraph, "size"> {
  /** The state of each. Empty while they are simply 0, 1, 2 and so on. */
  readonly ids: Int32Array;
}

/** Keeps the edges that one thread's breadth-first search follows. */
export class EdgeRecorder {
  private readonly ids = new IntStack();
  private readonly starts = new IntStack();
  private readonly targets = new IntStack();
  private readonly steps = new IntStack();
  /** For each node of the current batch: its id, and where its successors end. */
  private readonly batch = new IntStack();

  constructor(
    /** The step to one of the successors that were just made. */
    private readonly stepTo: (successor: number) => number,
    private readonly options: EdgeOptions,
  ) {
    this.starts.push(0);
  }

  get lists(): EdgeLists {
    const { ids, starts, targets, steps } = this;
    return {
      ids: ids.content,
      starts: starts.content,
      targets: targets.content,
      steps: steps.content,
    };
  }

  noteSteps(id: number, first: number, end: number): void {
    const { stepTo, steps, options } = this;
    this.batch.push(id);
    this.batch.push(end);
    if (!options.steps) return;
    for (let i = first; i < end; i++) steps.push(stepTo(i));
    if (first === end && options.stutters) steps.push(STUTTER);
  }

  /** The ids of all the successors noted since the last call. */
  noteIds(successors: Int32Array): void {
    const { batch, targets, starts, ids } = this;
    for (let at = 0, i = 0; at < batch.length; at += 2) {
      const id = batch.items[at];
      const end = batch.items[at + 1];
      if (i === end && this.options.stutters) targets.push(id);
      for (; i < end; i++) targets.push(successors[i]);
      if (ids.length > 0 || id !== starts.length - 1) {
        while (ids.length < starts.length - 1) ids.push(ids.length);
        ids.push(id);
      }
      starts.push(targets.length);
    }
    batch.length = 0;
  }
}

/** A graph whose nodes are numbered breadth first. The edges of the first `expanded` ones are known. */
export interface NumberedGraph {
  readonly edges: RecordedGraph;
  readonly expanded: number;
  /** The state of each node, unless that has the node's own number. */
  readonly ids?: Int32Array;
}

/**
 * The graph of all threads, which is the same however they shared the work. All ids are below `end`.
 * Of two expansions of a state the later counts: that of the first thread, which has reopened it.
 */
export function numberedGraphOf(
  threads: readonly EdgeLists[],
  initialCount: number,
  end: number,
): NumberedGraph {
  const [own] = threads;
  const isAlone = threads.every((each) => each === own || each.starts.length === 1);
  if (isAlone && own.ids.length === 0 && own.starts.length === end + 1)
    return { edges: { ...own, size: end }, expanded: end };

  const threadOf = new Uint16Array(end);
  /** Plus one. */
  const listOf = new Int32Array(end);
  for (const [thread, { ids, starts }] of [...threads.entries()].reverse()) {
    for (let list = 0; list + 1 < starts.length; list++) {
      const id = ids.length > 0 ? ids[list] : list;
      threadOf[id] = thread;
      listOf[id] = list + 1;
    }
  }

  const lengthOf = (name: "targets" | "steps"): number =>
    threads.reduce((sum, each) => sum + each[name].length, 0);
  const [targets, steps] = [new Int32Array(lengthOf("targets")), new Int32Array(lengthOf("steps"))];
  const [ids, starts] = [new Int32Array(end), new Int32Array(end + 1)];
  /** Plus one. */
  const numbers = new Int32Array(end);
  let [size, node, count] = [0, 0, 0];
  for (; size < initialCount; numbers[size] = ++size) ids[size] = size;
  for (; node < size && listOf[ids[node]] !== 0; starts[++node] = count) {
    const lists = threads[threadOf[ids[node]]];
    const list = listOf[ids[node]];
    for (let edge = lists.starts[list - 1]; edge < lists.starts[list]; edge++) {
      const id = lists.targets[edge];
      if (numbers[id] === 0) {
        ids[size] = id;
        numbers[id] = ++size;
      }
      if (steps.length > 0) steps[count] = lists.steps[edge];
      targets[count++] = numbers[id] - 1;
    }
  }
  const edges = {
    size,
    starts: starts.subarray(0, size + 1).fill(count, node),
    targets: targets.subarray(0, count),
    steps: steps.subarray(0, count),
  };
  return { edges, expanded: node, ids };
}
