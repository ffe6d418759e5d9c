import type { Claim } from "../automata/claim.js";
import { traceToFault } from "../evidence/evidence.js";
import { violates } from "../evidence/judge.js";
import { confirmRun, traceOf } from "../evidence/trace.js";
import { stopwatch, type SearchOptions } from "../explicit/job/supervisor.js";
import { monitorOf } from "../explicit/product/monitor.js";
import { STUTTER, withEdgesThat, type RecordedGraph } from "../explicit/search/edge-recorder.js";
import { exploreWholeGraph, type WholeGraph } from "../explicit/whole-graph.js";
import { componentsOf } from "../graphs/components.js";
import { leastRatioCycle, type Cycle, type Weights } from "../graphs/cycle-ratio.js";
import { shortestPath, type EdgePath } from "../graphs/stored-graph.js";
import { buildTrace, runPausing } from "../host/within-limits.js";
import { FORMAT, type MeanCycle, type MeanReport } from "../interfaces/results.js";
import { not } from "../logic/formula.js";
import { costOfStep, fractionText, greatestCommonDivisor, timeOfStep } from "../model/costs.js";
import { transitionsOf, type Transition } from "../model/system.js";
import { diagnostic, refuse } from "../text/diagnostics.js";
import { InputError } from "../text/input-error.js";
import type { Position } from "../text/source.js";
import type { Pausing } from "../util/pausing.js";
import { aText, readOptions, type Schema } from "./input/arguments.js";
import { LOCAL_SEARCH, PROPOSITIONS } from "./input/options.js";
import { readProperties, translateAll, type PropertyOptions } from "./input/read-properties.js";
import { internalsOf, parametersIn, type CompiledModel, type Model } from "./load-model.js";
import { refuseCombination, warningsOfOneThread } from "./registry/support.js";

export interface MeanOptions
  extends Omit<SearchOptions, "cluster">, Pick<PropertyOptions, "propositions" | "definitions"> {
  /** Only runs that satisfy this formula count; without it, those that a property process accepts. */
  readonly ltl?: string;
}

const OPTIONS: Schema<MeanOptions> = { ...LOCAL_SEARCH, ...PROPOSITIONS, ltl: aText };

/** The least and the greatest ratio of cost to time over the reachable cycles. A deadlock is no cycle. */
export async function mean(loaded: Model, given: MeanOptions = {}): Promise<MeanReport> {
  const [options, unknown] = readOptions(given, OPTIONS);
  const compiled = internalsOf(loaded);
  const { model, program, places } = compiled;
  refuseCombination({ "mean costs": true }, { "a bitstate store": options.store === "bitstate" });
  const undefinedCost = model.processes.flatMap(transitionsOf).find(({ cost }) => cost[1] === 0);
  if (undefinedCost)
    refuse(
      places.get(undefinedCost) as Position,
      "the cost of this transition has the denominator 0",
    );
  const { claim, property, warnings = [] } = await runsThatCount(compiled, options);

  const seconds = stopwatch();
  const monitor = claim && monitorOf(claim, compiled);
  const exploration = await exploreWholeGraph(
    { program, goals: { deadlock: false, fault: true }, monitor },
    undefined,
    { steps: true },
    options,
  );
  const { states, transitions, found } = exploration;
  const report = (facts: Partial<MeanReport>): MeanReport => ({
    format: FORMAT,
    warnings: [
      ...loaded.warnings,
      ...unknown,
      ...warnings,
      ...warningsOfOneThread(options, { "mean costs": true }),
    ],
    ...{
      parameters: parametersIn(compiled),
      overflow: model.overflow === "wrap" ? model.overflow : undefined,
      property,
      complete: !facts.reason,
      min: null,
      max: null,
      states,
      transitions,
      seconds: seconds(),
    },
    ...facts,
  });
  if (found) {
    const { result, cutShort } = await buildTrace(
      traceToFault(compiled, found, claim?.atoms ?? []),
      options,
    );
    return report({ reason: result?.reason ?? cutShort, fault: result?.trace });
  }
  if (exploration.cutShort) return report({ reason: exploration.cutShort });
  const graph = exploration.graph();
  const { result, cutShort } = await runPausing(
    extremeCycles(compiled, graph, monitor?.accepting, claim),
    options,
  );
  return report(result ?? { reason: cutShort });
}

async function runsThatCount(
  compiled: CompiledModel,
  options: MeanOptions,
): Promise<{ claim?: Claim; property?: string; warnings?: MeanReport["warnings"] }> {
  // Without a claim after a signal, the search stops before its first state.
  const { ltl } = options;

  const { questions, warnings } = readProperties(
    compiled,
    ltl === undefined ? [] : [{ kind: "ltl", formula: ltl }],
    options,
  );
  // A claim accepts the runs that violate its formula.
  const negated = questions.map((each) =>
    "source" in each && "formula" in each.source
      ? { ...each, source: { formula: not(each.source.formula) } }
      : each,
  );
  const [question] = await translateAll(negated, options.signal);
  if ("safety" in question) return { warnings };
  return {
    claim: "claim" in question ? question.claim : undefined,
    property: question.property,
    warnings,
  };
}

function* extremeCycles(
  compiled: CompiledModel,
  graph: WholeGraph,
  accepting: readonly boolean[] | undefined,
  claim: Claim | undefined,
): Pausing<Pick<MeanReport, "min" | "max">> {
  const { edges } = graph;
  const { of, count } = yield* componentsOf(edges);
  const counts = new Uint8Array(count).fill(accepting ? 0 : 1);
  for (let node = 0; accepting && node < edges.size; node++)
    if (accepting[graph.claimStateOf(node)]) counts[of[node]] = 1;
  const inner = yield* withEdgesThat(
    edges,
    (from, to, step) => of[from] === of[to] && counts[of[from]] === 1 && step !== STUTTER,
  );

  const steps = Array.from({ length: graph.stepCount }, (_, step) => graph.transitionsOf(step));
  const { scale, ...weights } = wholeWeightsOf(steps);
  yield* refuseTimelessCycles(compiled, inner, steps, weights);
  const least = yield* leastRatioCycle(inner, weights);
  const negated = yield* leastRatioCycle(inner, {
    ...weights,
    costs: weights.costs.map((cost) => -cost),
  });

  function* described(
    { nodes, edges: cycleEdges, cost, time }: Cycle,
    sign: bigint,
  ): Pausing<MeanCycle> {
    const members = new Set(nodes);
    const stem = shortestPath(edges, 0, (node) => members.has(node)) as EdgePath;
    const entry = nodes.indexOf(stem.nodes.pop() as number);
    const turned = (items: number[]): number[] => [...items.slice(entry), ...items.slice(0, entry)];
    const taken = [
      ...stem.edges.map((edge) => edges.steps[edge]),
      ...turned(cycleEdges).map((edge) => inner.steps[edge]),
    ];
    const path = {
      nodes: [...stem.nodes, ...turned(nodes)].map((node) => graph.stateOf(node)),
      loop: stem.nodes.length,
    };
    const run = yield* confirmRun(
      compiled.model,
      path,
      taken.map((step) => steps[step]),
    );
    return {
      value: fractionText({ numerator: sign * cost, denominator: time * scale }),
      onlyApproached:
        (claim && !(yield* violates(compiled.model, claim, { recurring: [] }, run))) || undefined,
      trace: yield* traceOf(compiled.model, run, claim?.namedAtoms),
    };
  }
  return {
    min: least ? yield* described(least, 1n) : null,
    max: negated ? yield* described(negated, -1n) : null,
  };
}

/** Every cost is multiplied by `scale`, to make it whole. */
function wholeWeightsOf(steps: readonly (readonly Transition[])[]): Weights & { scale: bigint } {
  const fractions = steps.map((step) => costOfStep(step) ?? { numerator: 0n, denominator: 1n });
  const scale = fractions.reduce(
    (multiple, { denominator }) =>
      (multiple / greatestCommonDivisor(multiple, denominator)) * denominator,
    1n,
  );
  return {
    scale,
    costs: fractions.map(({ numerator, denominator }) => (numerator * scale) / denominator),
    times: steps.map((step) => BigInt(timeOfStep(step))),
  };
}

function* refuseTimelessCycles(
  { model, places }: CompiledModel,
  graph: RecordedGraph,
  steps: readonly (readonly Transition[])[],
  { times }: Weights,
): Pausing<void> {
  if (!times.includes(0n)) return;
  const timeless = yield* withEdgesThat(graph, (_from, _to, step) => times[step] === 0n);
  const { of, isCyclic } = yield* componentsOf(timeless);
  const start = of.findIndex((component) => isCyclic[component] === 1);
  if (start < 0) return;
  const { edges } = shortestPath(timeless, start, (node) => node === start, {
    least: 1,
  }) as EdgePath;
  const transitions = [...new Set(edges.flatMap((edge) => steps[timeless.steps[edge]]))];
  const moves = transitions.slice(0, 8).map(({ process, from, to }) => {
    const { name, locations } = model.processes[process];
    return `${name}: ${locations[from].name} -> ${locations[to].name}`;
  });
  throw new InputError([
    diagnostic(
      places.get(transitions[0]) as Position,
      `a reachable cycle takes no time, so it has no mean cost: ${moves.join(", ")}${transitions.length > 8 ? ", …" : ""}`,
    ),
  ]);
}
