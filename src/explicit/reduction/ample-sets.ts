import type { PackedSystem } from "../compiler/packed-system.js";
import type { StateStore } from "../store/state-store.js";
import { AmpleCache } from "./ample-cache.js";
import { ReductionBudget } from "./budget.js";
import type { Dependencies } from "./dependencies.js";
import { Savings } from "./savings.js";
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
  private readonly wholeProcess: WholeProcess;
  private readonly stubborn: StubbornSets | undefined;
  private readonly cache: AmpleCache;
  private readonly budget: ReductionBudget;
  private readonly savings: Savings | undefined;
  /** The case of each successor's action. */
  private readonly enabled: Int32Array;
  /** Those of them that are chosen. */
  private readonly ample: Int32Array;

  constructor(
    private readonly system: PackedSystem,
    private readonly dependencies: Dependencies,
    method: MethodName,
    private readonly listener?: ReductionListener,
    /** Where the search keeps all its states, if it has such a place. */
    store?: StateStore,
  ) {
    this.savings = store && new Savings(store);
    const view = (this.view = new StateView(system, dependencies));
    this.stubborn = method === "stubborn" ? new StubbornSets(dependencies, view) : undefined;
    this.cache = new AmpleCache(system, view, dependencies);
    this.ample = new Int32Array(system.actions.length);
    this.budget = new ReductionBudget(system.width, dependencies.footprints.length);
    this.wholeProcess = new WholeProcess(dependencies, this.budget);
    this.enabled = new Int32Array(system.actions.length);
  }

  keepAmple(first: number, end: number): number {
    const { system, budget, savings, enabled, ample } = this;
    const { actions, successors, width, program } = system;
    if (
      end - first < 2 ||
      system.faults > 0 ||
      program.actions[actions[first]].isCommitted ||
      budget.skipsState()
    )
      return end;
    const size = this.choose(first, end);
    const isReduced = size < end - first;
    budget.record(end - first, size, this.cache.tests);
    this.listener?.decided(
      system,
      [...enabled.subarray(first, end)],
      isReduced ? [...ample.subarray(0, size)] : undefined,
    );
    const saved = savings?.count();
    if (saved !== undefined) budget.recordSavings(saved);
    if (!isReduced) return end;
    if (savings?.wantsSample) savings.sample(this.droppedSuccessor(first, end, size));

    let to = first;
    this.keptPositions = 0;
    for (let from = first; to - first < size; to++) {
      const action = ample[to - first];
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

  /** One that is not ample; which of them varies. */
  private droppedSuccessor(first: number, end: number, size: number): Int32Array {
    const { successors, width } = this.system;
    const ample = this.ample.subarray(0, size);
    let i = first + (this.cache.tests % (end - first));
    while (ample.includes(this.enabled[i])) i = i + 1 < end ? i + 1 : first;
    return successors.slice(i * width, (i + 1) * width);
  }

  /** Fills in `enabled` and `ample`. Gives the size of the ample set, or else that of all. */
  private choose(first: number, end: number): number {
    const { wholeProcess, cache, stubborn, enabled, ample, dependencies, budget, view } = this;
    const { actions, current } = this.system;
    const { cases } = dependencies;
    let mayBeWhole = false;
    for (let i = first; i < end; i++)
      if (wholeProcess.mayChoose((enabled[i] = cases.caseOf(actions[i], current))))
        mayBeWhole = true;
    // From the cheapest way to the strongest.
    const ofProcess = mayBeWhole ? wholeProcess.choose(enabled, first, end, ample) : end - first;
    if (ofProcess === 1 || !stubborn) return ofProcess;
    const known = cache.recall(enabled, first, end, ample, ofProcess);
    if (
      known === 1 ||
      budget.skipsSearch() ||
      !budget.canAffordMoreThan(stubborn.work + dependencies.work)
    )
      return known;
    view.refresh();
    if (!budget.isWorthTrying(view.locations, enabled, first, end)) return known;
    const found = stubborn.find(enabled, first, end, known);
    if (!found) return known;
    budget.noteSuccess();
    cache.remember(found);
    ample.set(found.actions);
    return found.actions.length;
  }
}
