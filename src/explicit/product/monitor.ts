import { acceptingStatesOf } from "../../automata/automaton.js";
import { guardedEdges, type Claim } from "../../automata/claim.js";
import { analyseComponents, isWeakComponent } from "../../automata/components.js";
import { ExpressionPool } from "../../model/expression.js";
import type { Layout } from "../compiler/layout.js";
import {
  compileObserver,
  compileTests,
  type Observer,
  type ObserverProgram,
} from "../compiler/observer.js";
import type { PackedSystem } from "../compiler/packed-system.js";
import type { Program } from "../compiler/program.js";
import { GOAL } from "../search/graphs.js";

/** A compiled claim, as plain data. Its state 0 is initial. */
export interface MonitorProgram {
  readonly edges: ObserverProgram;
  readonly accepting: readonly boolean[];
  /** The states that end the search, because every continuation is bad. */
  readonly final: readonly boolean[];
  /** The number of each state's strongly connected component. */
  readonly components: readonly number[];
  readonly isWeak: boolean;
  /** Outside the final states. */
  readonly hasAcceptingCycle: boolean;
}

export function monitorOf(
  claim: Claim,
  { model, layout }: Program,
  final?: readonly boolean[],
): MonitorProgram {
  const { automaton } = claim;
  const { all, of } = analyseComponents(automaton);
  const numbers = new Map(all.map((component, number) => [component, number]));
  return {
    edges: compileObserver(guardedEdges(claim, model.pool), layout),
    accepting: acceptingStatesOf(automaton),
    final: final ?? automaton.edges.map(() => false),
    components: of.map((component) => numbers.get(component) as number),
    isWeak: all.every(isWeakComponent),
    hasAcceptingCycle: all.some(
      ({ isAccepting, states }) => isAccepting && !states.every((state) => final?.[state]),
    ),
  };
}

/** For a safety property, which has no claim of its own: one that only watches. */
export function idleMonitor(layout: Layout): MonitorProgram {
  const edges = compileTests([new ExpressionPool().constant(1)], layout);
  return {
    edges,
    accepting: [false],
    final: [false],
    components: [0],
    isWeak: true,
    hasAcceptingCycle: false,
  };
}

/** Runs a claim on the current state of a system. */
export class Monitor {
  /** What `follow` has found. */
  readonly targets: Int32Array;
  private readonly observer: Observer;

  constructor(
    readonly program: MonitorProgram,
    system: PackedSystem,
  ) {
    this.observer = system.observer(program.edges);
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
