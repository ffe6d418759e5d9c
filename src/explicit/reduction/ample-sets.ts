import type { PackedSystem } from "../compiler/packed-system.js";
import { AmpleCache } from "./ample-cache.js";
import { ReductionBudget } from "./budget.js";
import type { Dependencies } from "./dependencies.js";
import type { AmpleSet, AmpleSetMethod } from "./method.js";
import { StateView } from "./state-view.js";
import { StubbornSets } from "./stubborn-sets.js";
import { WholeProcess } from "./whole-process.js";

export type MethodName = "stubborn" | "process";

/** Hears what is decided about the state that the system is expanding. */
export interface ReductionListener {
  /** Without an ample set it is expanded in full, as is every state that nothing is heard of. */
  decided(system: PackedSystem, enabled: readonly number[], ample?: readonly number[]): void;
  /** A cycle proviso has it expanded in full after all. */
  expandedInFull(system: PackedSystem): void;
}

/** Cuts the successors that a system has just made down to an ample set (conditions C0 to C2). */
export class AmpleSets {
  /** Of the latest ample set among at most 32 successors: a bit for the position that each had. */
  keptPositions: number = 0;
  private readonly view: StateView;
  private readonly method: AmpleSetMethod;
  private readonly cache: AmpleCache | undefined;
  private readonly budget: ReductionBudget;
  /** The case of each successor's action. */
  private readonly enabled: Int32Array;

  constructor(
    private readonly system: PackedSystem,
    private readonly dependencies: Dependencies,
    method: MethodName,
    private readonly listener?: ReductionListener,
  ) {
    const view = (this.view = new StateView(system, dependencies));
    this.method = new (method === "process" ? WholeProcess : StubbornSets)(dependencies, view);
    this.cache =
      method === "process" ? undefined : new AmpleCache(view, dependencies.footprints.length);
    this.budget = new ReductionBudget(system.width);
    this.enabled = new Int32Array(system.actions.length);
  }

  keepAmple(first: number, end: number): number {
    const { system, budget, enabled } = this;
    const { actions, successors, width, program } = system;
    if (
      end - first < 2 ||
      system.faults > 0 ||
      program.actions[actions[first]].isCommitted ||
      budget.skipsState()
    )
      return end;
    const ample = this.ampleSet(first, end);
    budget.record(end - first, ample ? ample.actions.length : end - first, this.view.tests);
    this.listener?.decided(system, [...enabled.subarray(first, end)], ample?.actions);
    if (!ample) return end;

    let to = first;
    this.keptPositions = 0;
    for (let from = first; to - first < ample.actions.length; to++) {
      const action = ample.actions[to - first];
      while (enabled[from] !== action)
        if (++from >= end) throw new Error("an ample action is not enabled");
      this.keptPositions |= 1 << (from - first);
      actions[to] = actions[from];
      for (let word = 0; word < width; word++)
        successors[to * width + word] = successors[from * width + word];
    }
    return to;
  }

  expandInFull(): void {
    this.listener?.expandedInFull(this.system);
  }

  private ampleSet(first: number, end: number): AmpleSet | undefined {
    const { cache, method, enabled, dependencies } = this;
    const { actions, current } = this.system;
    for (let i = first; i < end; i++) enabled[i] = dependencies.cases.caseOf(actions[i], current);
    this.view.refresh();
    const known = cache?.recall(enabled, first, end);
    const bound = known ? known.actions.length : end - first;
    if (bound === 1 || !this.budget.canAffordMoreThan(method.work + dependencies.work))
      return known;
    if (cache && !cache.isWorthComputing(enabled, first, end)) return known;
    const found = method.find(enabled, first, end, bound);
    if (found) cache?.remember(found);
    return found ?? known;
  }
}
