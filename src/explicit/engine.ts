// The explicit engine: it enumerates packed states, which generated code makes on the fly.

import type { Engine } from "../interfaces/engine.js";
import { actionStepsFrom } from "../model/action-steps.js";
import { unpack } from "./compiler/layout.js";
import { programOf } from "./compiler/program.js";
import { count } from "./count.js";
import { examineReduction } from "./examine-reduction.js";
import { explore } from "./explore.js";
import type { Job } from "./job/assemble.js";
import { answerOf, type Exploration } from "./job/exploration.js";
import { targetOf, type Target } from "./job/target.js";
import { presearch } from "./presearch.js";
import type { Discovery } from "./product/discovery.js";
import { fairnessOf } from "./product/fair-product.js";
import { monitorOf } from "./product/monitor.js";
import { planReduction, type ReductionChoice } from "./reduction/plan.js";
import { VariantSearch } from "./run-finder.js";
import { shorten } from "./shorten.js";
import { StoredSets } from "./state-sets.js";
import { exploreWholeGraph } from "./whole-graph.js";

const ON_A_STORED_GRAPH = [
  "CTL",
  "details",
  "the shape of the graph",
  "mean costs",
  "a graph",
] as const;

export const explicitEngine: Engine = {
  name: "explicit",
  conflicts: [
    [["fairness", "vacuity", "a comparison", ...ON_A_STORED_GRAPH], ["a bitstate search"]],
    [["fairness", "CTL"], ["a shortest trace"]],
    [["details", "the graph of a product"], ["reduction"]],
    [
      [
        "fairness",
        "vacuity",
        "a shortest trace",
        ...ON_A_STORED_GRAPH,
        "a bitstate search",
        "more than one thread a rank",
      ],
      ["MPI"],
    ],
  ],
  sequential: ["fairness", ...ON_A_STORED_GRAPH, "a bitstate search"],

  prepare: programOf,

  async findViolation(system, property, options) {
    const program = programOf(system);
    const target = targetOf(program, property);
    const early = await presearch(target, options);
    const choice = early ? {} : await planReduction(program, property, options);
    const exploration = early ?? (await explore(target, choice.plan, options));

    let { found } = exploration;
    if (found && !isShortest(found, exploration, target, choice))
      found = await shorten(target, property, found, options);
    const answer = await answerOf({ ...exploration, found }, choice, program, options);
    const formula = "claim" in property ? property.claim.formula : undefined;
    const job: Job = {
      ...target,
      reduction: choice.plan,
      store: options.store === "compact" ? "compact" : "fast",
    };
    return {
      ...answer,
      runFinder: formula && (() => new VariantSearch(job, formula, exploration.states, options)),
    };
  },

  count,
  examineReduction,

  async stateSets(system, assumptions, options) {
    const program = programOf(system);
    const fairness = fairnessOf(assumptions, program.layout);
    const target = { program, goals: { deadlock: false, fault: true } };
    const exploration = await exploreWholeGraph(
      target,
      undefined,
      { stutters: true, steps: fairness !== undefined },
      options,
    );
    const whyNot =
      options.reduction === "none" ? undefined : "CTL sees the choices that reduction leaves out";
    const answer = await answerOf(exploration, { whyNot }, program, options);
    return answer.run || answer.cutShort
      ? answer
      : { ...answer, sets: new StoredSets(exploration.graph(), fairness) };
  },

  async stateGraph(system, property, options) {
    const program = programOf(system);
    const monitor =
      property && "claim" in property ? monitorOf(property.claim, program) : undefined;
    const choice = await planReduction(program, property, options);
    const target = { program, goals: { deadlock: false, fault: options.stopsAtFaults }, monitor };
    const exploration = await exploreWholeGraph(target, choice.plan, { steps: true }, options);
    const answer = await answerOf(exploration, choice, program, options);
    return { ...answer, graph: exploration.graph(), faults: exploration.counts.faults };
  },
};

/** Breadth-first search finds a nearest goal. Reduction only reorders the steps to a deadlock, so it keeps that distance. */
function isShortest(
  { nodes }: Discovery,
  { store }: Exploration,
  { program, monitor, goals }: Target,
  { plan }: ReductionChoice,
): boolean {
  if (monitor || store === "bitstate") return false;
  const { model, actions, layout } = program;
  return (
    !plan ||
    (!goals.bad &&
      actionStepsFrom(model, actions, unpack(model, layout, nodes[nodes.length - 1])).length === 0)
  );
}
