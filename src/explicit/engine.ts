// The explicit engine: it enumerates packed states, which generated code makes on the fly.

import type { Checker, Engine } from "../interfaces/engine.js";
import { hasModalities, testsMadeBy } from "../interfaces/question.js";
import { isOfProcesses } from "../interfaces/systems.js";
import { actionsOf } from "../model/actions.js";
import { rangesOf } from "../model/ranges.js";
import type { System } from "../model/system.js";
import { programFor } from "./compiler/program.js";
import { count } from "./count.js";
import { examineReduction } from "./examine-reduction.js";
import { findViolation } from "./find-violation.js";
import { answerOf } from "./job/exploration.js";
import { fairnessOf } from "./product/fair-product.js";
import { monitorOf } from "./product/monitor.js";
import { withRealRun } from "../interfaces/real-values.js";
import { planReduction } from "./reduction/plan.js";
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
  lacks: [],
  conflicts: [
    [["fairness", "vacuity", "a comparison", ...ON_A_STORED_GRAPH], ["a bitstate search"]],
    [["CTL"], ["a shortest trace"]],
    [["details", "the graph of a product"], ["reduction"]],
    [["details"], ["dead-variable reduction"]],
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
  sequential: [
    "details",
    "a bitstate search",
    "fairness with the compact store",
    "the steps of a synchronous system",
  ],

  open(system) {
    if (!isOfProcesses(system)) return undefined;
    rangesOf(system, actionsOf(system));
    return checkerOf(system);
  },
};

const checkerOf = (system: System): Checker => ({
  name: explicitEngine.name,
  findViolation: (property, options) => findViolation(system, property, options),
  count: (options) => count(system, options),
  examineReduction: (property, options) => examineReduction(system, property, options),

  async stateSets(question, options) {
    const program = programFor(system, testsMadeBy(system, question), options);
    const fairness = fairnessOf(question.assumptions, program.layout);
    const target = { program, goals: { deadlock: false, fault: true } };
    const exploration = await exploreWholeGraph(
      target,
      undefined,
      { stutters: true, steps: fairness !== undefined || hasModalities(question) },
      options,
    );
    const whyNot =
      options.reduction === "none" ? undefined : "CTL sees the choices that reduction leaves out";
    const answer = await answerOf(exploration, { whyNot }, program, options);
    return answer.run || answer.cutShort
      ? withRealRun(program, answer, options)
      : { ...answer, sets: new StoredSets(exploration.graph(), fairness) };
  },

  async stateGraph(property, options) {
    const program = programFor(system, testsMadeBy(system, property), options);
    const monitor =
      property && "claim" in property ? monitorOf(property.claim, program) : undefined;
    const choice = await planReduction(program, property, options);
    const target = { program, goals: { deadlock: false, fault: options.stopsAtFaults }, monitor };
    const exploration = await exploreWholeGraph(target, choice.plan, { steps: true }, options);
    const answer = await withRealRun(
      program,
      await answerOf(exploration, choice, program, options),
      options,
    );
    return { ...answer, graph: exploration.graph(), faults: exploration.counts.faults };
  },
});
