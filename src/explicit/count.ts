import { shapeOf } from "../graphs/graph-shape.js";
import { runPausing } from "../host/within-limits.js";
import type { CountOptions, Counts } from "../interfaces/engine.js";
import type { System } from "../model/system.js";
import type { State } from "../model/variable.js";
import { Coverage } from "./compiler/coverage.js";
import { unpack } from "./compiler/layout.js";
import { programFor, type Program } from "./compiler/program.js";
import { explore } from "./explore.js";
import { findViolation } from "./find-violation.js";
import type { Recording } from "./job/assemble.js";
import { factsOf } from "./job/exploration.js";
import { planReduction } from "./reduction/plan.js";
import { exploreWholeGraph } from "./whole-graph.js";

export async function count(system: System, options: CountOptions): Promise<Counts> {
  const program = programFor(system, [], options);
  const choice = await planReduction(program, undefined, options);
  const target = { program, goals: { deadlock: false, fault: false } };
  let usage: Coverage | undefined;
  const record: Recording | undefined = options.details
    ? (packed) => (usage = new Coverage(packed))
    : undefined;
  const whole = options.graph
    ? await exploreWholeGraph(target, choice.plan, {}, options, { record })
    : undefined;
  const exploration = whole ?? (await explore(target, choice.plan, options, { record }));
  const shape =
    whole && !whole.cutShort ? await runPausing(shapeOf(whole.graph().edges), options) : undefined;
  const { deadlocks, faults, firstFaulty } = exploration.counts;
  return {
    facts: factsOf(exploration, choice, program),
    cutShort: exploration.cutShort ?? shape?.cutShort,
    deadlocks,
    faults,
    firstFaulty: firstFaulty && (await realFaultyState(program, firstFaulty, options)),
    levelWidths: exploration.levelWidths,
    bytesPerState: 4 * program.layout.width,
    graph: shape?.result,
    usage,
  };
}

/** A state with dead variables reset may show other faults than any real one, so that needs a run to it. */
async function realFaultyState(
  program: Program,
  packed: Int32Array,
  options: CountOptions,
): Promise<State | undefined> {
  const { model, layout, resetsDeadVariables } = program;
  if (!resetsDeadVariables) return unpack(model, layout, packed);
  return (await findViolation(model, { safety: {} }, options)).run?.nodes.at(-1);
}
