import type { Reason } from "../../interfaces/results.js";
import { PackedSystem } from "../compiler/packed-system.js";
import type { Program } from "../compiler/program.js";
import { GoalSpace, type Goals } from "../product/goal-space.js";
import type { Search } from "../search/search.js";
import { Memory } from "../store/memory.js";
import type { StateStore } from "../store/state-store.js";
import { WorkerPool } from "../threads/worker-pool.js";
import { storeFor } from "./assemble.js";
import { supervise, type SearchOptions } from "./supervisor.js";

/** A model with a store, for searches that follow up a result. They run on one thread, one after another. */
export class LocalSearch {
  readonly memory: Memory = new Memory();
  readonly pool: WorkerPool<never, never> = WorkerPool.alone(this.memory);
  readonly system: PackedSystem;
  readonly space: GoalSpace;
  readonly store: StateStore;

  constructor(program: Program, goals: Goals, store?: SearchOptions["store"]) {
    this.system = new PackedSystem(program);
    this.space = new GoalSpace(this.system, goals, this.memory);
    this.store = storeFor(
      { program, store: store === "compact" ? store : "fast" },
      this.system.width,
      this.memory,
    );
    this.store.addAll(this.system.initial, 1);
  }

  run(search: Search, options: SearchOptions): Promise<Reason | undefined> {
    return supervise({ search, pool: this.pool }, options);
  }
}
