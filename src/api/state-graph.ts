import { faultInStep } from "../evidence/findings.js";
import { whatIsUnsafe } from "../evidence/judge.js";
import { describeState, describeStep } from "../evidence/trace.js";
import type { SearchOptions } from "../explicit/job/supervisor.js";
import { monitorOf } from "../explicit/product/monitor.js";
import { planReduction, type ReductionOptions } from "../explicit/reduction/plan.js";
import { STUTTER } from "../explicit/search/edge-recorder.js";
import { exploreWholeGraph, type WholeGraph } from "../explicit/whole-graph.js";
import { componentsOf } from "../graphs/components.js";
import { shortestPath, type EdgePath } from "../graphs/stored-graph.js";
import { buildTrace } from "../host/within-limits.js";
import type { Question } from "../interfaces/question.js";
import {
  FORMAT,
  type Reason,
  type Report,
  type TraceState,
  type TraceStep,
} from "../interfaces/results.js";
import { attempt, stepsFrom, type CompletedStep } from "../languages/dve/interpreter.js";
import type { State } from "../model/evaluate.js";
import { InputError } from "../text/input-error.js";
import type { Pausing } from "../util/pausing.js";
import { aWholeNumber, readOptions, type Schema } from "./input/arguments.js";
import { LOCAL_SEARCH, PROPOSITIONS, readProperty, REDUCTION } from "./input/options.js";
import {
  readProperties,
  translateAll,
  type Property,
  type PropertyOptions,
} from "./input/read-properties.js";
import { internalsOf, type CompiledModel, type Model } from "./load-model.js";
import { refuseCombination, warningsOfOneThread } from "./registry/support.js";
import { viewOf } from "./verdicts/answer.js";

export interface StateGraphOptions
  extends
    Omit<SearchOptions, "cluster">,
    Pick<PropertyOptions, "propositions" | "definitions">,
    Pick<ReductionOptions, "reduction"> {
  /**
   * With a formula, an automaton or `"process"` for the property process, the graph is the product.
   * A counterexample to the property is marked.
   */
  readonly property?: Property | "process";
}

/** A graph whose nodes are numbered breadth first, from the initial one, 0. They are described on demand. */
export interface StateGraph extends Report {
  readonly states: number;
  readonly transitions: number;
  readonly faults: number;
  readonly complete: boolean;
  readonly reason?: Reason;
  readonly node: (id: number) => GraphNode;
  readonly edgesFrom: (id: number) => GraphEdge[];
}

export interface GraphNode {
  readonly values: TraceState;
  readonly automatonState?: number;
  readonly accepting?: true;
  readonly deadlock?: true;
  readonly fault?: true;
  /** A limit left its edges unknown. */
  readonly unexplored?: true;
  readonly inCounterexample?: true;
}

export interface GraphEdge {
  readonly to: number;
  /** One object for all edges of one step with one message. */
  readonly step: TraceStep;
  readonly inCounterexample?: true;
}

const OPTIONS: Schema<StateGraphOptions> = {
  ...LOCAL_SEARCH,
  ...PROPOSITIONS,
  reduction: REDUCTION.reduction,
  property: (value, name) => (value === "process" ? value : readProperty(value, name)[0]),
};

export async function stateGraph(
  loaded: Model,
  given: StateGraphOptions = {},
): Promise<StateGraph> {
  const [options, unknown] = readOptions(given, OPTIONS);
  if (typeof options.property === "object")
    unknown.push(...readProperty(given.property, "options.property")[1]);
  const compiled = internalsOf(loaded);
  const { model, program } = compiled;
  const { store, reduction = "none" } = options;
  const { question, warnings } = await readQuestion(compiled, options);
  const monitor = question && "claim" in question ? monitorOf(question.claim, compiled) : undefined;
  refuseCombination({ "a graph": true }, { "a bitstate store": store === "bitstate" });
  refuseCombination({ "the graph of a product": monitor }, { reduction: reduction !== "none" });

  refuseCombination({ "a graph": true }, { CTL: question?.kind === "ctl" });
  const view = question ? viewOf(compiled, question) : { literals: [] };
  const { plan } = await planReduction(compiled, view, { ...options, reduction });
  const goals = { deadlock: false, fault: false };
  const exploration = await exploreWholeGraph(
    { program, goals, monitor },
    plan,
    { steps: true },
    options,
  );
  if (exploration.found)
    throw new InputError([
      { message: "an atom of the property has a fault; check the property to see where" },
    ]);
  const graph = exploration.graph();
  const { size, starts, targets, steps } = graph.edges;
  const { faults } = exploration.counts;
  const { result: way, cutShort: unmarked } = question
    ? await buildTrace(counterexampleIn(graph, compiled, question, monitor?.accepting), options)
    : {};
  const reason = exploration.cutShort ?? unmarked;
  const [markedNodes, markedEdges] = [new Set(way?.nodes), new Set(way?.edges)];

  const described = new Map<string, TraceStep>();
  function describe(step: number, stateOf: () => State): TraceStep {
    const transitions = graph.transitionsOf(step);
    const sync = transitions.at(0)?.sync;
    const isSilent = !sync || (sync.kind === "send" ? sync.values : sync.targets).length === 0;
    const message = isSilent
      ? []
      : (attempt(model, stateOf(), transitions) as CompletedStep).message;
    const key = `${step} ${message.join()}`;
    if (!described.has(key))
      described.set(
        key,
        describeStep(model, step === STUTTER ? undefined : { transitions, message }),
      );
    return described.get(key) as TraceStep;
  }

  const aNode = aWholeNumber(0, size - 1);

  function node(id: number): GraphNode {
    aNode(id, "id");
    const state = graph.stateOf(id);
    const automatonState = monitor && graph.claimStateOf(id);
    const mayBeStuck = starts[id] === starts[id + 1] || steps[starts[id]] === STUTTER;
    return {
      values: describeState(model, state),
      automatonState,
      accepting: monitor?.accepting[automatonState ?? 0] || undefined,
      deadlock: (mayBeStuck && stepsFrom(model, state).length === 0) || undefined,
      fault: (faults > 0 && faultInStep(model, state) !== undefined) || undefined,
      unexplored: id >= graph.expanded || undefined,
      inCounterexample: markedNodes.has(id) || undefined,
    };
  }

  function edgesFrom(id: number): GraphEdge[] {
    aNode(id, "id");
    const edges: GraphEdge[] = [];
    let state: State | undefined;
    for (let edge = starts[id]; edge < starts[id + 1]; edge++) {
      const step = describe(steps[edge], () => (state ??= graph.stateOf(id)));
      edges.push({ to: targets[edge], step, inCounterexample: markedEdges.has(edge) || undefined });
    }
    return edges;
  }

  return {
    format: FORMAT,
    warnings: [
      ...loaded.warnings,
      ...unknown,
      ...warnings,
      ...warningsOfOneThread(options, { "a graph": true }),
    ],
    states: size,
    transitions: targets.length,
    faults,
    complete: !reason,
    reason,
    node,
    edgesFrom,
  };
}

/** Without a question after a signal, the search stops before its first state. */
async function readQuestion(
  compiled: CompiledModel,
  options: StateGraphOptions,
): Promise<{ question?: Question; warnings: Report["warnings"] }> {
  const { property } = options;

  if (property === "process" && !compiled.model.property)
    throw new InputError([{ message: "the model has no property process" }]);
  const { questions, warnings } = readProperties(
    compiled,
    typeof property === "object" ? [property] : [],
    options,
  );
  if (questions.length > 1)
    throw new InputError([
      { message: `a graph shows one property, and there are ${questions.length}` },
    ]);
  const [question] = await translateAll(questions, options.signal);
  return { question: property && !("source" in question) ? question : undefined, warnings };
}

/** The way to the nearest bad state; or to the nearest accepting node on a cycle, and round it. */
function* counterexampleIn(
  graph: WholeGraph,
  { model }: CompiledModel,
  question: Question,
  accepting: readonly boolean[] = [],
): Pausing<EdgePath | undefined> {
  const { edges } = graph;
  function* firstThat(test: (node: number) => boolean): Pausing<number | undefined> {
    for (let node = 0; node < edges.size; node++) {
      if (test(node)) return node;
      if (node % 64 === 0) yield;
    }
    return undefined;
  }
  const pathTo = (end: number): EdgePath =>
    shortestPath(edges, 0, (node) => node === end) as EdgePath;
  if ("safety" in question) {
    const isBad = (state: State): boolean =>
      whatIsUnsafe(model, question.safety, state) !== undefined;
    const bad = yield* firstThat((node) => isBad(graph.stateOf(node)));
    return bad === undefined ? undefined : pathTo(bad);
  }
  const { of, isCyclic } = yield* componentsOf(edges);
  const seed = yield* firstThat(
    (node) => isCyclic[of[node]] === 1 && accepting[graph.claimStateOf(node)],
  );
  if (seed === undefined) return undefined;
  const [stem, cycle] = [
    pathTo(seed),
    shortestPath(edges, seed, (node) => node === seed, { least: 1 }) as EdgePath,
  ];
  return { nodes: [...stem.nodes, ...cycle.nodes], edges: [...stem.edges, ...cycle.edges] };
}
