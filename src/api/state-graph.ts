import { acceptingStatesOf } from "../automata/automaton.js";
import { describeState, describeStep } from "../evidence/describe.js";
import { faultInStep } from "../evidence/findings.js";
import { counterexampleIn } from "../evidence/marked-path.js";
import { STUTTER } from "../graphs/stored-graph.js";
import { buildTrace } from "../host/within-limits.js";
import type { ProcessInstance } from "../interfaces/language.js";
import type { Question } from "../interfaces/question.js";
import { FORMAT, type Report } from "../interfaces/results.js";
import type { GraphEdge, GraphNode, StateGraph } from "../interfaces/state-graph.js";
import type { TraceStep } from "../interfaces/trace.js";
import type { ReductionOptions, SearchOptions } from "../interfaces/search-options.js";
import { sameTransitions, type CompletedStep, type Step } from "../model/step.js";
import { InputError } from "../text/input-error.js";
import { aWholeNumber, readOptions, type Schema } from "./input/arguments.js";
import { hasProcesses, internalsOf, type LoadedModel, type Model } from "./input/models.js";
import { LOCAL_SEARCH, PROPOSITIONS, readProperty, REDUCTION } from "./input/options.js";
import { readProperties, type Property, type PropertyOptions } from "./input/read-properties.js";
import { translateAll } from "./input/translation.js";
import { engineFor, methodOf, refuseCombination } from "./registry/engines.js";
import { isPushdown } from "../interfaces/systems.js";
import { graphOfConfigurations } from "./configuration-graph.js";
import { graphOfSignals } from "./signal-graph.js";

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
  const model = internalsOf(loaded);
  if (!hasProcesses(model)) {
    const { property, ...others } = options;
    if (property === "process") refuseMissingProcess();
    const { system } = model;
    if (property && isPushdown(system))
      refuseCombination("a property", "the graph of a pushdown system");
    const graph = await (isPushdown(system)
      ? graphOfConfigurations(loaded, others)
      : graphOfSignals(loaded, { ...model, system }, property, others));
    return { ...graph, warnings: [...graph.warnings, ...unknown] };
  }
  return graphOfProcesses(model, options, [...loaded.warnings, ...unknown]);
}

async function graphOfProcesses(
  model: LoadedModel & ProcessInstance,
  options: StateGraphOptions,
  earlier: Report["warnings"],
): Promise<StateGraph> {
  const { system } = model;
  const { reduction = "none" } = options;
  const { question, warnings } = await readQuestion(model, options);
  if (question && "ctl" in question) refuseCombination("a graph", "CTL");
  const accepting =
    question && "claim" in question ? acceptingStatesOf(question.claim.automaton) : undefined;
  const features = {
    "a graph": true,
    "the graph of a product": accepting,
    reduction: reduction !== "none",
  };
  const { engine, idle } = engineFor(model, features, options);

  const { graph, faults, run, cutShort } = await methodOf(
    engine,
    "stateGraph",
    "a graph",
  )(question, { ...options, reduction, stopsAtFaults: false });
  if (run)
    throw new InputError([
      { message: "an atom of the property has a fault; check the property to see where" },
    ]);
  const { size, starts, targets, steps } = graph.edges;
  const marked =
    question && (await buildTrace(counterexampleIn(graph, model.semantics, question), options));
  const [markedNodes, markedEdges] = [
    new Set(marked?.result?.nodes),
    new Set(marked?.result?.edges),
  ];
  const reason = cutShort ?? marked?.cutShort;

  const described = new Map<string, TraceStep>();
  function describe(step: number, possible: () => Step[]): TraceStep {
    const transitions = graph.transitionsOf(step);
    const sync = transitions.at(0)?.sync;
    const isSilent = !sync || (sync.kind === "send" ? sync.values : sync.targets).length === 0;
    const taken = isSilent
      ? { message: [] }
      : (possible().find((each) =>
          sameTransitions(each.transitions, transitions),
        ) as CompletedStep);
    const key = `${step} ${taken.message.join()}`;
    if (!described.has(key))
      described.set(
        key,
        describeStep(system, step === STUTTER ? undefined : { ...taken, transitions }),
      );
    return described.get(key) as TraceStep;
  }

  const aNode = aWholeNumber(0, size - 1);

  function node(id: number): GraphNode {
    aNode(id, "id");
    const state = graph.stateOf(id);
    const automatonState = accepting && graph.claimStateOf(id);
    const mayBeStuck = starts[id] === starts[id + 1] || steps[starts[id]] === STUTTER;
    return {
      values: describeState(system, state),
      automatonState,
      accepting: accepting?.[automatonState ?? 0] || undefined,
      deadlock: (mayBeStuck && model.stepsFrom(state).length === 0) || undefined,
      fault: (faults > 0 && faultInStep(model, state) !== undefined) || undefined,
      unexplored: id >= graph.expanded || undefined,
      inCounterexample: markedNodes.has(id) || undefined,
    };
  }

  function edgesFrom(id: number): GraphEdge[] {
    aNode(id, "id");
    const edges: GraphEdge[] = [];
    let possible: Step[] | undefined;
    for (let edge = starts[id]; edge < starts[id + 1]; edge++) {
      const step = describe(steps[edge], () => (possible ??= model.stepsFrom(graph.stateOf(id))));
      edges.push({ to: targets[edge], step, inCounterexample: markedEdges.has(edge) || undefined });
    }
    return edges;
  }

  return {
    format: FORMAT,
    warnings: [...earlier, ...warnings, ...idle],
    initialStates: graph.initialNodes.length,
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
  model: ProcessInstance,
  options: StateGraphOptions,
): Promise<{ question?: Question; warnings: Report["warnings"] }> {
  const { property } = options;

  if (property === "process" && !model.system.property) refuseMissingProcess();
  const { questions, warnings } = readProperties(
    model,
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

function refuseMissingProcess(): never {
  throw new InputError([{ message: "the model has no property process" }]);
}
