// What an engine offers. It answers with counts and raw runs, and never with a verdict.

import type { Path } from "../graphs/path.js";
import type { RecordedGraph } from "../graphs/stored-graph.js";
import type { Reason } from "../host/limits.js";
import type { StateSets } from "../logic/ctl/state-sets.js";
import type { RunFinder } from "../logic/vacuity/ltl-vacuity.js";
import type { System, Transition } from "../model/system.js";
import type { Range, State, Variable } from "../model/variable.js";
import type { Pausing } from "../util/pausing.js";
import type { CtlQuestion, LinearProperty } from "./question.js";
import type { ReductionRow, SearchFacts, StatsReport } from "./results.js";
import type { ReductionOptions, SearchOptions } from "./search-options.js";

/** An engine has the methods of the questions that it can answer. */
export interface Engine {
  readonly name: string;
  /** It cannot give any feature of a pair's first list together with any of its second. */
  readonly conflicts: readonly (readonly [readonly Feature[], readonly Feature[]])[];
  /** The features for which it uses one thread. */
  readonly sequential: readonly Feature[];

  /** Does what every question about a system needs, so that it counts towards the time of none. */
  prepare(system: System): void;
  /** Looks for a fault, or for a run that violates a property. */
  findViolation(
    system: System,
    property: LinearProperty,
    options: EngineOptions,
  ): Promise<
    Answer & {
      /** For the vacuity of a formula that holds. */
      readonly runFinder?: () => RunFinder;
    }
  >;
  count(system: System, options: CountOptions): Promise<Counts>;
  /** For CTL. There are none after a limit, or if it has a run to a fault. */
  stateSets?(
    system: System,
    question: CtlQuestion,
    options: EngineOptions,
  ): Promise<Answer & { readonly sets?: EngineSets }>;
  /** With an automaton, of the product. It has a run if it has met a fault that stops it. */
  stateGraph?(
    system: System,
    property: LinearProperty | undefined,
    options: EngineOptions & { readonly stopsAtFaults: boolean },
  ): Promise<Answer & { readonly graph: RawGraph; readonly faults: number }>;
  /** Searches again, to say what blocks reduction or to verify it. */
  examineReduction?(
    system: System,
    property: LinearProperty | undefined,
    options: EngineOptions & ExaminationOptions,
  ): Promise<Pick<ReductionRow, "obstacles" | "deadVariables" | "verifiedAmpleSets">>;
}

/** What may be asked for, by the names that messages use. */
export type Feature =
  | "fairness"
  | "CTL"
  | "vacuity"
  | "a shortest trace"
  | "details"
  | "the shape of the graph"
  | "mean costs"
  | "a graph"
  | "the graph of a product"
  | "a comparison"
  | "reduction"
  | "dead-variable reduction"
  | "a bitstate search"
  | "MPI"
  | "more than one thread a rank"
  | "fairness with the compact store"
  | "the steps of a synchronous system";

export interface EngineOptions extends SearchOptions, ReductionOptions {
  /** Find a shortest trace, however long that takes. By default a trace is shortened within a budget. */
  readonly shortest?: boolean;
  /** Leaves even a shallow violation to the main search. */
  readonly skipsPresearch?: boolean;
  /** All that matters is whether there is a run. It need not be short, nor replay. */
  readonly skipsTrace?: boolean;
}

export interface CountOptions
  extends SearchOptions, Pick<ReductionOptions, "reduction" | "deadVariables"> {
  /** Also each variable's range, and how often each transition fires. */
  readonly details?: boolean;
  /** Also degrees and strongly connected components. */
  readonly graph?: boolean;
}

export interface ExaminationOptions {
  /** Also say what blocks reduction. */
  readonly explain?: boolean;
  /** Also verify every ample set against the full graph, which must be small. */
  readonly selfCheck?: boolean;
}

/** With neither a run nor a reason, the search ran to its end and found nothing. */
export interface Answer {
  readonly facts: Omit<SearchFacts, "seconds">;
  readonly run?: RawRun;
  readonly cutShort?: Reason;
}

/** A run that is yet to be replayed. */
export interface RawRun extends Pick<Path<State>, "nodes" | "loop"> {
  /** The step that leaves each state, where it matters which one it is. */
  readonly steps?: readonly (readonly Transition[] | undefined)[];
  /** Where a property's automaton is at each state. */
  readonly claimStates?: readonly number[];
  /** Whether the search for a shorter one ran to its end. */
  readonly isShortened?: boolean;
}

/** A lasso was found with dead variables reset, and does not soon close with their real values. */
export class LassoStaysOpen extends Error {}

export interface Counts
  extends
    Omit<Answer, "run">,
    Pick<StatsReport, "deadlocks" | "faults" | "levelWidths" | "bytesPerState" | "graph"> {
  readonly firstFaulty?: State;
  readonly usage?: Usage;
}

/** What the reachable states make of the parts of a model. */
export interface Usage {
  /** Over all its elements, with the room of one. */
  rangeOf(variable: Variable): Range & { readonly bits: number };
  hasVisited(location: Variable, position: number): boolean;
  /** By the id of a transition, how many steps it took part in. */
  firings(): Map<number, number>;
}

export interface EngineSets<States = unknown, Node = unknown> extends StateSets<States, Node> {
  runOf(path: Path<Node>): Pausing<RawRun>;
}

/** Nodes are numbered breadth first, the initial ones first. */
export interface RawGraph {
  readonly edges: RecordedGraph;
  readonly initialNodes: readonly number[];
  /** The nodes from this one on were found, but a limit left their edges unknown. */
  readonly expanded: number;
  /** The ids of steps are below this. */
  readonly stepCount: number;
  /** With its dead variables reset, if that was asked for. */
  stateOf(node: number): State;
  /** With real values. The path's steps are ids of this graph. */
  runOf(path: Path<number>): Pausing<RawRun>;
  claimStateOf(node: number): number;
  /** None, where a deadlock repeats. */
  transitionsOf(step: number): readonly Transition[];
}
