// What the library answers: plain data, and exactly what `--json` prints.

import type { AutomatonDescription } from "../automata/description.js";
import type { GraphShape } from "../graphs/graph-shape.js";
import type { Reason } from "../host/limits.js";
import type { Vacuity } from "../logic/vacuity/findings.js";
import type { DeadVariable } from "../model/dead-variables.js";
import type { FairnessKind } from "../model/fairness.js";
import type { Diagnostic } from "../text/input-error.js";
import type { Event } from "../util/value-text.js";
import type { CompiledSize } from "./boolean-model.js";
import type { LoadOptions, Parameters } from "./language.js";
import type { Trace, TraceState, TraceStep, TraceTransition } from "./trace.js";

export const FORMAT = 1;

export interface Report {
  readonly format: typeof FORMAT;
  readonly warnings: readonly Diagnostic[];
}

export interface ExpansionReport extends Report {
  readonly text: string;
}

export type Verdict = "holds" | "violated" | "fault" | "unknown";

export interface CheckReport extends Report {
  readonly results: readonly CheckResult[];
}

/** How a search went. */
export interface SearchFacts {
  readonly states: number;
  /** In decimal, where the count may pass 2^53. */
  readonly exactStates?: string;
  /** NaN, which JSON writes as null, if the engine has not counted them. */
  readonly transitions: number;
  readonly seconds: number;
  /** Whether partial-order reduction was on; if it was wanted but could not be used, why. */
  readonly reduced: boolean;
  readonly whyNotReduced?: string;
  /** Values that could no longer matter were reset, so that one state stands for several. */
  readonly deadVariablesReset?: true;
  /** One state stands for all its images under permutations of scalarsets. If the model has some and none could be used, why. */
  readonly symmetry?: true;
  readonly whyNoSymmetry?: string;
  /** Only so many of the state variables could matter, and `states` counts their values. */
  readonly cone?: { readonly variables: number; readonly of: number };
  /** Of a symbolic search that has not found all reachable states: it has all within so many steps. */
  readonly depth?: number;
  /** The symbolic engine's is `bdd`. That of a pushdown system is `heads`, and `states` counts those. Random runs have `none`, and count a state each time. */
  readonly store: "fast" | "compact" | "bitstate" | "bdd" | "heads" | "none";
  /** Of random runs. */
  readonly seed?: number;
  /** Where both engines have run, the one whose answer this is. Absent if neither had one. */
  readonly wonBy?: "explicit" | "symbolic";
  /** How many were at work in the end. */
  readonly threads: number;
  /** On a cluster, the states of each rank. */
  readonly ranks?: readonly number[];
  /** Of a bitstate search that found nothing: the estimated share of the states that it visited. */
  readonly coverage?: number;
}

export interface CheckResult extends SearchFacts {
  readonly kind:
    | "ltl"
    | "ctl"
    | "hoa"
    | "never"
    | "process"
    | "invariant"
    | "deadlock"
    | "assertions"
    | "safety"
    | "compute"
    | "refinement";
  /** A formula as it was read, with brackets; else a name. */
  readonly property: string;
  /** Of a specification in the model: its `NAME`, and where it stands. A property of a file may have a name too. */
  readonly name?: string;
  readonly line?: number;
  readonly verdict: Verdict;
  /** The model was read in this dialect of SMV, which nobody asked for, since NuSMV's refuses it. */
  readonly detectedDialect?: "cmu";
  /** The verdict that the file of properties says it should get. */
  readonly expected?: Exclude<Verdict, "unknown">;
  /** Of the kind `compute`, whose verdict is then `holds`. */
  readonly value?: Distance;
  readonly reason?: Reason;
  readonly context?: Context;
  /** If it is violated in only some initial states: how many, in decimal, and one in which it holds. */
  readonly initialStates?: {
    readonly total: string;
    readonly violating: string;
    readonly satisfying: TraceState;
  };
  /** It holds, but would not if a run could end in a state with no step and stay there. */
  readonly violatedAtDeadEnd?: true;
  /** The property holds only because no run meets the fairness conditions. */
  readonly noFairRun?: true;
  /** The processes that the counterexample's loop never lets move, although they could. */
  readonly starved?: readonly Starvation[];
  /** The same for transitions, if no process is starved. */
  readonly starvedTransitions?: readonly StarvedTransition[];
  /** Marks on transitions of which each alone would rule the counterexample out, the weakest first. */
  readonly ruledOutBy?: readonly FairnessMark[];
  /** If the trace ends in a deadlock: what keeps each process from moving. */
  readonly blocked?: readonly BlockedProcess[];
  /** Of a further counterexample to the property before it: the transitions that it was to do without. */
  readonly without?: readonly string[];
  /** If a shortest trace was asked for: false when a limit ended the search for it. */
  readonly shortest?: boolean;
  /** If vacuity was asked for, and the formula holds: whether some occurrence of an atom does not matter. Absent if a limit left that open. */
  readonly vacuous?: boolean;
  readonly vacuity?: Vacuity;
  readonly automaton?: AutomatonView;
  /** Of a formula of modalities alone: why it has its value. */
  readonly tree?: StepTree;
  /** A counterexample, the way to a fault, or a witness of a CTL formula that holds. */
  readonly trace: Trace | null;
}

/** The value of a part of a formula in one state. */
export interface StepTree {
  /** It leads here from the state of the node above. Without one, the state is the same. */
  readonly step?: TraceStep;
  readonly formula: string;
  readonly value: boolean;
  readonly because: readonly StepTree[];
  /** So many more reasons are left out, since the tree is large. */
  readonly omitted?: number;
}

export type Distance = number | "infinity" | "undefined";

/** A Büchi automaton of the bad runs. State 0 is initial. */
export interface AutomatonView {
  readonly states: readonly {
    readonly accepting: boolean;
    readonly edges: readonly { readonly to: number; readonly label: string }[];
  }[];
  /** Where it can be once it has read the initial state, and the state after each step. */
  readonly active?: readonly (readonly number[])[];
}

/** What a property was read with, so that its trace can be replayed from the result alone. */
export interface Context {
  readonly propositions?: Readonly<Record<string, string>>;
  /** With "none", the model has marks of fairness, and they were left out. */
  readonly fairness?: FairnessKind | "none";
  /** The model's marks, as in `strong fair Net.deliver`. */
  readonly declaredFairness?: readonly string[];
  readonly fairWhen?: readonly string[];
  readonly endWhen?: readonly string[];
  /** Of the kind `safety`: deadlocks were left out. */
  readonly deadlock?: false;
  /** Of a refinement. The specification is there if a trace is. */
  readonly observe?: readonly string[];
  readonly progress?: boolean;
  readonly specification?: { readonly text: string } & Pick<
    LoadOptions,
    "file" | "parameters" | "overflow"
  >;
  readonly hoa?: string;
  readonly never?: string;
  readonly overflow?: "wrap";
  readonly parameters?: Parameters;
  readonly dialect?: LoadOptions["dialect"];
}

export interface BlockedProcess {
  readonly process: string;
  readonly location: string;
  /** The location is a proper end, so the fault lies with another process. */
  readonly atEnd?: true;
  /** Those that leave the location. */
  readonly transitions: readonly (TraceTransition & { readonly whyDisabled: string })[];
}

export interface Starvation {
  readonly process: string;
  readonly ruledOutBy: "weak" | "strong";
}

export interface StarvedTransition extends TraceTransition {
  readonly ruledOutBy: "weak-transitions" | "strong-transitions";
}

export interface FairnessMark extends TraceTransition {
  readonly mark: "fair" | "strong fair";
  /** The model has it, and the check has left it out. */
  readonly isDeclared?: true;
  /** The model has the weak one. */
  readonly isStronger?: true;
}

export interface ReplayReport extends Report {
  readonly replays: readonly Replay[];
}

/** A trace of `mean` or of a simulation has the verdict `unknown`, unless it leads to a fault. */
export interface Replay extends Pick<CheckResult, "property" | "verdict"> {
  readonly kind: CheckResult["kind"] | "mean" | "simulation";
  readonly confirmed: boolean;
  /** Of CTL: the run fits, but the verdict also rests on paths that it does not show. */
  readonly partly?: true;
  /** The first step that no longer fits, from 1; 0 is the initial state. */
  readonly mismatch?: { readonly step?: number; readonly message: string };
}

export interface ConformanceReport extends Report {
  readonly parameters?: Parameters;
  /** Null, if a limit was reached first. */
  readonly conforms: boolean | null;
  readonly reason?: Reason;
  /** The first line that no run explains, its event, and those that were possible there. */
  readonly line?: number;
  readonly event?: Event;
  readonly possible?: readonly Event[];
  readonly events: number;
  readonly states: number;
  readonly seconds: number;
}

export interface TestsReport extends Report, Pick<Context, "parameters" | "overflow"> {
  readonly cover: "locations" | "transitions" | "pairs" | "states";
  readonly complete: boolean;
  readonly reason?: Reason;
  readonly goals: number;
  readonly covered: number;
  readonly unreachable: readonly string[];
  /** If it is not complete, the goals that are left. */
  readonly uncovered?: readonly string[];
  /** Of the part of the state graph that was needed. */
  readonly states: number;
  readonly faults: number;
  readonly seconds: number;
  readonly traces: readonly Trace[];
}

export interface StatsReport extends Report, SearchFacts {
  readonly exactStates: string;
  readonly model: string;
  readonly parameters?: Parameters;
  readonly complete: boolean;
  /** Why it is not complete. */
  readonly reason?: Reason;
  readonly deadlocks: number;
  readonly faults: number;
  /** In decimal, those of the three other counts that have passed 2^53. */
  readonly exact?: Partial<Record<"transitions" | "deadlocks" | "faults", string>>;
  readonly firstFault?: Reason;
  /** Null for a bitstate search, which goes depth first, and under saturation. */
  readonly levels: number | null;
  /** The number of states at each distance from the initial one. */
  readonly levelWidths?: readonly number[];
  /** Of a packed state, before any compression and without the store's table. */
  readonly bytesPerState: number;
  /** Of a pushdown system: the reachable ones, and whether the configurations are finitely many. */
  readonly heads?: readonly string[];
  readonly finite?: boolean;
  /** Of an SML program: those of its minimal Moore machine. */
  readonly machineStates?: number;
  readonly graph?: GraphShape;
  readonly details?: Details;
}

export interface Details {
  /** `min` and `max` are over all states and elements; `bits` is the room of one element. */
  readonly variables: readonly {
    readonly name: string;
    /** Of one element, or `"queue length"`. A set has a `bool` for each possible member. */
    readonly type: string;
    /** `min` and `max` as the model writes them, if it has a declared type. */
    readonly values?: string;
    readonly elements: number;
    readonly bits: number;
    readonly min: number;
    readonly max: number;
    readonly line: number;
  }[];
  readonly transitions: readonly (TraceTransition & { readonly fired: number })[];
  readonly unreachedLocations: readonly {
    readonly process: string;
    readonly location: string;
    readonly line: number;
  }[];
}

/** Something that keeps states from being reduced. */
export interface Obstacle {
  readonly kind: "variable" | "channel" | "location" | "atom" | "commit" | "cycle";
  readonly name: string;
  /** The processes that it makes dependent; for an atom, those that change it. */
  readonly processes: readonly string[];
  /** Of the states with a choice that were expanded in full, the share in which it is in the way. */
  readonly share: number;
}

export interface ReductionReport extends Report {
  readonly rows: readonly ReductionRow[];
}

export interface ReductionRow {
  readonly model: string;
  readonly parameters?: Parameters;
  readonly property: string;
  readonly full: SearchSize;
  readonly reduced: SearchSize;
  /** If there were several reductions: the search with each of them alone. */
  readonly ampleSetsOnly?: SearchSize;
  readonly deadVariablesOnly?: SearchSize;
  readonly symmetryOnly?: SearchSize;
  /** Reduced states over full states. */
  readonly ratio: number;
  readonly whyNotReduced?: string;
  readonly whyNoSymmetry?: string;
  readonly obstacles?: readonly Obstacle[];
  /** What keeps each scalarset from being permuted in full. */
  readonly asymmetries?: readonly string[];
  readonly deadVariables?: readonly DeadVariable[];
  readonly verifiedAmpleSets?: number;
}

export interface SearchSize {
  readonly states: number;
  readonly transitions: number;
  readonly seconds: number;
  readonly verdict: Verdict;
  /** Where the property is deadlocks. */
  readonly deadlocks?: number;
}

export interface MeanReport
  extends Report, Pick<SearchFacts, "states" | "transitions" | "seconds"> {
  readonly parameters?: Parameters;
  readonly overflow?: "wrap";
  /** The formula or the property process whose runs count. */
  readonly property?: string;
  readonly complete: boolean;
  /** The limit or the fault that left it incomplete, and the way to the fault. */
  readonly reason?: Reason;
  readonly fault?: Trace;
  /** Null where there is no cycle, or it is not complete. */
  readonly min: MeanCycle | null;
  readonly max: MeanCycle | null;
}

export interface MeanCycle {
  /** A fraction in lowest terms, such as `"3/2"` or `"4"`. */
  readonly value: string;
  /** The trace itself is not one of the runs that count; they come as close to its value as one likes. */
  readonly onlyApproached?: true;
  readonly trace: Trace;
}

export interface TranslationReport extends Report {
  /** As it was read, with brackets. */
  readonly formula: string;
  readonly alternating: AutomatonDescription;
  readonly generalized: AutomatonDescription;
  readonly buchi: AutomatonDescription;
  /** One of them in the format that was asked for. */
  readonly text?: string;
}

export interface ExportReport extends Report {
  /** Absent if the model has a fault, or a limit was reached. */
  readonly text?: string;
  readonly complete: boolean;
  /** The limit, or the fault. */
  readonly reason?: Reason;
  readonly fault?: true;
  /** Of `smv` and `clpb`: without and with variable reduction and clustering. */
  readonly before?: CompiledSize;
  readonly after?: CompiledSize;
  /** Of `fif`. */
  readonly machineStates?: number;
}

/** An infinite word. Each letter lists the atoms that are true; after the last, the word goes on at `loop`. */
export interface Word {
  readonly letters: readonly (readonly string[])[];
  readonly loop: number;
}

/** Formulas are as they were read, with brackets. Each answer that a word can show comes with one. */
export type FormulaReport = Report & { readonly formula: string } & (
    | {
        readonly satisfiable: boolean;
        readonly valid: boolean;
        readonly satisfying?: Word;
        readonly violating?: Word;
      }
    | {
        readonly other: string;
        readonly implies: boolean;
        readonly impliedBy: boolean;
        readonly equivalent: boolean;
        readonly onlyFirst?: Word;
        readonly onlySecond?: Word;
      }
  );
