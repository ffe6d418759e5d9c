// A search as plain data, and the objects that each thread builds from it.

import type { Expression } from "../../model/expression.js";
import { RangeAnalysis } from "../../model/ranges.js";
import { withoutPauses } from "../../util/pausing.js";
import { firstHalfOf } from "../compiler/halves.js";
import { PackedSystem } from "../compiler/packed-system.js";
import type { Program } from "../compiler/program.js";
import { FairProduct, type Fairness } from "../product/fair-product.js";
import { GoalSpace, type Goals } from "../product/goal-space.js";
import { Monitor, type MonitorProgram } from "../product/monitor.js";
import { PackedProduct } from "../product/packed-product.js";
import { Product } from "../product/product.js";
import { AmpleSets, type MethodName, type ReductionListener } from "../reduction/ample-sets.js";
import { Dependencies } from "../reduction/dependencies.js";
import { FairCycleSearch } from "../search/fair-cycles.js";
import { LevelExpander, type Recorder } from "../search/level-expander.js";
import { NestedDfs } from "../search/nested-dfs.js";
import { ReducedSpace } from "../search/reduced-space.js";
import { SafetyProviso } from "../search/safety-proviso.js";
import { StoredSpace } from "../search/stored-space.js";
import type { Memory } from "../store/memory.js";
import { PlainRecords } from "../store/records.js";
import type { StateStore } from "../store/state-store.js";
import { DENSE, SPARSE, StateTable } from "../store/state-table.js";
import { TreeStore } from "../store/tree-store.js";

export interface Target {
  readonly program: Program;
  readonly goals: Goals;
  /** With it the search is for an accepting cycle, and else breadth first. */
  readonly monitor?: MonitorProgram;
  /** With it the cycle must be fair too, and the search is neither reduced nor shared. */
  readonly fairness?: Fairness;
  /** The product with the monitor is wanted as a graph, and not searched for cycles. */
  readonly isBreadthFirst?: boolean;
}

export interface Job extends Target {
  readonly reduction?: { readonly method: MethodName; readonly literals: readonly Expression[] };
  readonly store: "fast" | "compact";
}

/** What a recorder may look at. */
export interface SearchParts {
  readonly system: PackedSystem;
  readonly space: GoalSpace | PackedProduct;
  readonly store: StateStore;
}

export type Recording = (parts: SearchParts) => Recorder[];

/** What only the first thread has, and the others do without or work out again. */
export interface Extras {
  readonly dependencies?: Dependencies;
  readonly listener?: ReductionListener;
  readonly record?: Recording;
}

export type Assembly = { readonly space: GoalSpace } & (
  | { readonly share: LevelExpander; readonly product?: undefined }
  | { readonly share: NestedDfs | FairCycleSearch; readonly product: Product }
);

export function assemble(job: Job, memory: Memory, thread: number, extras: Extras = {}): Assembly {
  const { program, goals, monitor, fairness } = job;
  const system = new PackedSystem(program, extras.record !== undefined);
  const space = new GoalSpace(system, goals, memory);
  const whole =
    monitor && job.isBreadthFirst
      ? new PackedProduct(space, new Monitor(monitor, system.current))
      : space;
  const store = storeFor(job, whole.width, memory);
  if (memory.isFirstThread) store.addAll(whole.initial, 1);

  const { ampleSets, needsProviso } = reductionFor(job, system, extras);
  if (!monitor || job.isBreadthFirst) {
    const proviso = needsProviso ? new SafetyProviso(memory) : undefined;
    const recorders = extras.record?.({ system, space: whole, store });
    return { space, share: new LevelExpander(whole, store, memory, ampleSets, proviso, recorders) };
  }
  const stored = ampleSets
    ? new ReducedSpace(space, store, memory, ampleSets)
    : new StoredSpace(space, store);
  const product = new Product(stored, new Monitor(monitor, system.current), memory);
  const share = fairness
    ? new FairCycleSearch(new FairProduct(product, system, fairness))
    : new NestedDfs(product, memory, thread);
  return { space, product, share };
}

/** Deadlocks survive reduction by themselves. Without a cycle proviso, a bad state or a fault could be put off for ever. */
export function reductionFor(
  { program, goals, reduction }: Job,
  system: PackedSystem,
  extras: Extras,
): { ampleSets?: AmpleSets; needsProviso: boolean } {
  if (!reduction) return { needsProviso: false };
  const dependencies =
    extras.dependencies ??
    withoutPauses(
      Dependencies.analyse(
        program,
        new RangeAnalysis(program.model, program.actions),
        reduction.literals,
      ),
    );
  return {
    ampleSets: new AmpleSets(system, dependencies, reduction.method, extras.listener),
    needsProviso: goals.bad !== undefined || reduction.literals.length > 0 || dependencies.mayFault,
  };
}

export function storeFor(
  { program, store }: Pick<Job, "program" | "store">,
  width: number,
  memory: Memory,
): StateStore {
  // One word is smaller than any pair.
  if (store === "compact" && width > 1) {
    const firstHalf = new Int32Array(width);
    firstHalf.set(firstHalfOf(program));
    return new TreeStore(firstHalf, memory);
  }
  return new StateTable(
    new PlainRecords(width, memory),
    memory,
    store === "compact" ? DENSE : SPARSE,
  );
}
