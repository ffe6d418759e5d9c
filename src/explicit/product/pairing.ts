import { OutOfMemory } from "../../memory/region.js";
import type { Memory } from "../store/memory.js";
import { PlainRecords } from "../store/records.js";
import { StateTable } from "../store/state-table.js";

/** Numbers the pairs of a model state and a claim state. The pair of the initial states is 0. */
export interface Pairing {
  node(modelState: number, claimState: number): number;
  modelState(node: number): number;
  claimState(node: number): number;
}

/** A larger claim is paired by table, since most of its pairs never occur. */
const MOST_STATES_PAIRED_BY_SHIFT = 8;

export function pairingFor(claimStates: number, memory: Memory): Pairing {
  return claimStates <= MOST_STATES_PAIRED_BY_SHIFT
    ? new ShiftPairing(claimStates)
    : new TablePairing(memory);
}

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
  private readonly table: StateTable;
  private readonly pair = new Int32Array(2);

  constructor(memory: Memory) {
    this.table = new StateTable(new PlainRecords(2, memory), memory);
    if (memory.isFirstThread) this.node(0, 0);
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
