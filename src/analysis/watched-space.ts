import { GOAL, type StateSpace } from "../search/graphs.js";
import { Observer, type ObserverProgram } from "../system/observer.js";
import type { PackedSystem } from "../system/packed-system.js";

/** The states that end a search, as plain data. */
export interface Goals {
  readonly deadlock: boolean;
  readonly fault: boolean;
  /** Its row 0 has a choice exactly in the bad states. */
  readonly bad?: ObserverProgram;
}

/** The states of a model, with its deadlocks counted and some states made goals. */
export class WatchedSpace implements StateSpace {
  readonly width: number;
  readonly initial: Int32Array;
  readonly current: Int32Array;
  readonly backlog: number;
  deadlocks: number = 0;
  firstFaulty: Int32Array | undefined;
  private readonly observer: Observer | undefined;

  constructor(
    readonly system: PackedSystem,
    private readonly goals: Goals,
  ) {
    this.width = system.width;
    this.initial = system.initial;
    this.current = system.current;
    this.backlog = system.backlog;
    this.observer = goals.bad && new Observer(goals.bad, system.current);
  }

  get successors(): Int32Array {
    return this.system.successors;
  }

  expand(count: number): number {
    const { system, observer } = this;
    if (observer !== undefined && observer.choose(0) !== 0) return GOAL;
    const grown = system.expand(count);
    if (system.hasFaulted) {
      this.firstFaulty ??= system.current.slice();
      if (this.goals.fault) return GOAL;
    } else if (grown === count) {
      this.deadlocks++;
      if (this.goals.deadlock) return GOAL;
    }
    return grown;
  }
}
