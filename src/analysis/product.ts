import { GOAL, type Graph } from "../search/graphs.js";
import type { StoredSpace } from "../search/stored-space.js";
import type { IntStack } from "../store/int-stack.js";
import { OutOfMemory } from "../store/region.js";
import { StateTable } from "../store/state-table.js";
import { Observer, type ObserverProgram } from "../system/observer.js";

/** A compiled claim, as plain data. Its state 0 is initial. */
export interface Monitor {
  readonly edges: ObserverProgram;
  readonly accepting: readonly boolean[];
  /** The states that end the search, because every continuation is bad. */
  readonly final: readonly boolean[];
}

/**
 * The product of a model with a claim. Each model state is stored once, however many claim states
 * it is paired with. A deadlock repeats for ever. The search is stopped at a fault, and where the
 * claim can enter a final state.
 */
export class Product implements Graph {
  readonly initial: number;
  readonly pairs: Pairing;
  private readonly observer: Observer;

  constructor(
    private readonly model: StoredSpace,
    current: Int32Array,
    private readonly monitor: Monitor,
  ) {
    const { length } = monitor.accepting;
    this.pairs =
      length <= MOST_STATES_PAIRED_BY_SHIFT ? new ShiftPairing(length) : new TablePairing();
    this.observer = new Observer(monitor.edges, current);
    this.initial = this.pairs.node(model.initial, 0);
  }

  isAccepting(node: number): boolean {
    return this.monitor.accepting[this.pairs.claimState(node)];
  }

  expand(node: number, successors: IntStack): number {
    const { model, pairs, observer } = this;
    const state = pairs.modelState(node);
    model.load(state);
    const edgeCount = observer.choose(pairs.claimState(node));
    if (edgeCount <= 0) return edgeCount === 0 ? 0 : GOAL;
    for (let edge = 0; edge < edgeCount; edge++)
      if (this.monitor.final[observer.chosen[edge]]) return GOAL;

    const count = model.successorsOf(state);
    if (count < 0) return count;
    const { ids, first } = model;
    for (let edge = 0; edge < edgeCount; edge++) {
      const target = observer.chosen[edge];
      if (count === 0) successors.push(pairs.node(state, target));
      for (let i = count - 1; i >= 0; i--) successors.push(pairs.node(ids[first + i], target));
    }
    return edgeCount * Math.max(count, 1);
  }
}

/** Numbers the pairs of a model state and a claim state. */
interface Pairing {
  node(modelState: number, claimState: number): number;
  modelState(node: number): number;
  claimState(node: number): number;
}

/** A larger claim is paired by table, since most of its pairs never occur. */
const MOST_STATES_PAIRED_BY_SHIFT = 8;

class ShiftPairing implements Pairing {
  private readonly bits: number;

  constructor(claimStates: number) {
    this.bits = 32 - Math.clz32(claimStates - 1);
  }

  node(modelState: number, claimState: number): number {
    if (modelState >>> (31 - this.bits) !== 0) throw new OutOfMemory();
    return (modelState << this.bits) | claimState;
  }

  modelState(node: number): number {
    return node >> this.bits;
  }

  claimState(node: number): number {
    return node & ~(-1 << this.bits);
  }
}

class TablePairing implements Pairing {
  private readonly table = new StateTable(2);
  private readonly pair = new Int32Array(2);

  node(modelState: number, claimState: number): number {
    this.pair[0] = modelState;
    this.pair[1] = claimState;
    return this.table.addAll(this.pair, 1)[0];
  }

  modelState(node: number): number {
    this.table.read(node, this.pair);
    return this.pair[0];
  }

  claimState(node: number): number {
    this.table.read(node, this.pair);
    return this.pair[1];
  }
}
