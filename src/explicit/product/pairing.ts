import { OutOfMemory } from "../../host/limits.js";
import type { Memory } from "../store/memory.js";
import { plainRecords } from "../store/records.js";
import { StateTable } from "../store/state-table.js";

/** Numbers the pairs of a model state and a claim state.  */
export interface Pairing {
  /** The pairs of the first model states with claim state 0. */
  readonly initialNodes: readonly number[];
  node(modelState: number, claimState: number): number;
  modelState(node: number): number;
  claimState(node: number): number;
}

/** A larger claim is paired by table, since most of its pairs never occur. */
const MOST_STATES_PAIRED_BY_SHIFT = 8;

export function pairingFor(initialCount: number, claimStates: number, memory: Memory): Pairing {
  return claimStates <= MOST_STATES_PAIRED_BY_SHIFT
    ? new ShiftPairing(initialCount, claimStates)
    : new TablePairing(initialCount, memory);
}

class ShiftPairing implements Pairing {
  readonly initialNodes: readonly number[];
  private readonly bits: number;

  constructor(initialCount: number, claimStates: number) {
    this.bits = 32 - Math.clz32(claimStates - 1);
    this.initialNodes = Array.from({ length: initialCount }, (_, id) => this.node(id, 0));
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
  readonly initialNodes: readonly number[];
  private readonly table: StateTable;
  private readonly pair = new Int32Array(2);

  constructor(initialCount: number, memory: Memory) {
    this.table = new StateTable(plainRecords(2), memory);
    this.initialNodes = Array.from({ length: initialCount }, (_, id) =>
      memory.isFirstThread ? memory.withRoom(() => this.node(id, 0)) : id,
    );
  }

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
