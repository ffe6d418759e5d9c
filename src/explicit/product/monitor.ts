import type { CompiledModel } from "../../api/load-model.js";
import { isAccepting, isSink } from "../../automata/automaton.js";
import { guardedEdges, type Claim } from "../../automata/claim.js";
import { isWeak } from "../../automata/components.js";
import { reachableComponents } from "../../graphs/components.js";
import { ExpressionPool } from "../../model/expression.js";
import type { Layout } from "../compiler/layout.js";
import { compileObserver, Observer, type ObserverProgram } from "../compiler/observer.js";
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
}

/** With `stopsAtSinks`, a state that accepts every continuation is final. */
export function monitorOf(
  claim: Claim,
  { program, pool }: CompiledModel,
  stopsAtSinks: boolean = false,
): MonitorProgram {
  const { automaton } = claim;
  const components = reachableComponents(automaton.edges.length, (state) =>
    automaton.edges[state].map(({ to }) => to),
  );
  return {
    edges: compileObserver(guardedEdges(claim, pool), program.layout),
    accepting: automaton.edges.map((_, state) => isAccepting(automaton, state)),
    final: automaton.edges.map((_, state) => stopsAtSinks && isSink(automaton, state)),
    components: [...components],
    isWeak: isWeak(automaton),
  };
}

/** For a safety property, which has no claim of its own: one that only watches. */
export function idleMonitor(layout: Layout): MonitorProgram {
  const edges = compileObserver([[{ guard: new ExpressionPool().constant(1), to: 0 }]], layout);
  return { edges, accepting: [false], final: [false], components: [0], isWeak: true };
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
