import type { PackedSystem } from "../system/packed-system.js";
import { AmpleCache } from "./ample-cache.js";
import type { AmpleSet, Method } from "./ample-set.js";
import type { Dependencies } from "./dependencies.js";
import { Effort } from "./effort.js";
import { StateView } from "./state-view.js";
import { StubbornSets } from "./stubborn-sets.js";
import { WholeProcess } from "./whole-process.js";

export type MethodName = "stubborn" | "process";

/** Hears what is decided about the state that the system is expanding. */
export interface ReductionListener {
  /** Without an ample set it is expanded in full, as is every state that nothing is heard of. */
  decided(system: PackedSystem, enabled: readonly number[], ample?: readonly number[]): void;
  /** A cycle proviso has it expanded in full after all. */
  overruled(system: PackedSystem): void;
}

/** Cuts the successors that a system has just made down to an ample set (conditions C0 to C2). */
export class Reducer {
  private readonly view: StateView;
  private readonly method: Method;
  private readonly cache: AmpleCache;
  private readonly effort = new Effort();
  /** The case of each successor's action. */
  private readonly enabled: Int32Array;

  constructor(
    private readonly system: PackedSystem,
    private readonly dependencies: Dependencies,
    method: MethodName,
    private readonly listener?: ReductionListener,
  ) {
    this.view = new StateView(system, dependencies);
    this.method = new (method === "process" ? WholeProcess : StubbornSets)(dependencies, this.view);
    this.cache = new AmpleCache(this.view, system.current);
    this.enabled = new Int32Array(system.actions.length);
  }

  keepAmple(first: number, end: number): number {
    const { system, effort, enabled } = this;
    const { actions, successors, width, program } = system;
    if (
      end - first < 2 ||
      system.hasFaulted ||
      program.actions[actions[first]].isCommitted ||
      effort.skipsState()
    )
      return end;
    const ample = this.ampleSet(first, end);
    effort.record(end - first, ample ? ample.actions.length : end - first);
    if (this.listener) {
      this.identifyCases(first, end);
      this.listener.decided(system, [...enabled.subarray(first, end)], ample?.actions);
    }
    if (!ample) return end;

    let [from, to] = [first, first];
    for (const action of ample.actions) {
      while (enabled[from] !== action)
        if (++from >= end) throw new Error("an ample action is not enabled");
      for (let word = 0; word < width; word++)
        successors[to * width + word] = successors[from * width + word];
      to++;
    }
    return to;
  }

  overrule(): void {
    this.listener?.overruled(this.system);
  }

  private ampleSet(first: number, end: number): AmpleSet | undefined {
    const { cache, method, enabled } = this;
    const key = cache.keyOf(this.system.actions, first, end);
    let situation = cache.find(key);
    if (situation?.knowsAny) {
      this.identifyCases(first, end);
      const known = situation.recall(this.view, enabled, first, end);
      if (known) return known;
    }
    if (!this.effort.canAffordMoreThan(method.work + this.dependencies.work)) return undefined;

    situation ??= cache.add(key);
    if (!situation.isWorthALook()) return undefined;
    this.identifyCases(first, end);
    const found = method.find(enabled, first, end);
    if (found) situation.remember(found);
    return found;
  }

  private identifyCases(first: number, end: number): void {
    const { actions, current } = this.system;
    for (let i = first; i < end; i++)
      this.enabled[i] = this.dependencies.cases.caseOf(actions[i], current);
  }
}
