import { GOAL } from "../../search/graphs.js";
import { Observer, type ObserverProgram } from "../../system/observer.js";

/** A compiled claim, as plain data. Its state 0 is initial. */
export interface MonitorProgram {
  readonly edges: ObserverProgram;
  readonly accepting: readonly boolean[];
  /** The states that end the search, because every continuation is bad. */
  readonly final: readonly boolean[];
  readonly isWeak: boolean;
}

/** Runs a claim on the packed state in `current`. */
export class Monitor {
  /** What `follow` has found. */
  readonly targets: Int32Array;
  private readonly observer: Observer;

  constructor(
    readonly program: MonitorProgram,
    current: Int32Array,
  ) {
    this.observer = new Observer(program.edges, current);
    this.targets = this.observer.chosen;
  }

  /** The number of edges that a claim state can take; `GOAL` if one faults or enters a final state. */
  follow(claimState: number): number {
    const count = this.observer.choose(claimState);
    for (let edge = 0; edge < count; edge++)
      if (this.program.final[this.targets[edge]]) return GOAL;
    return count < 0 ? GOAL : count;
  }
}
