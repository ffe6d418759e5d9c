import { shapeOf } from "../graphs/graph-shape.js";
import { runPausing } from "../host/within-limits.js";
import type { CountOptions, Counts } from "../interfaces/engine.js";
import type { System } from "../model/system.js";
import { Coverage } from "./compiler/coverage.js";
import { unpack } from "./compiler/layout.js";
import { programOf } from "./compiler/program.js";
import { explore } from "./explore.js";
import type { Recording } from "./job/assemble.js";
import { factsOf } from "./job/exploration.js";
import { planReduction } from "./reduction/plan.js";
import { exploreWholeGraph } from "./whole-graph.js";

export async function count(system: System, options: CountOptions): Promise<Counts> {
  const program = programOf(system);
  const choice = await planReduction(program, undefined, options);
  const target = { program, goals: { deadlock: false, fault: false } };
  let usage: Coverage | undefined;
  const record: Recording | undefined = options.details
    ? (parts) => [(usage = new Coverage(parts.system))]
    : undefined;
  const whole = options.graph
    ? await exploreWholeGraph(target, choice.plan, { alsoRecord: record }, options)
    : undefined;
  const exploration = whole ?? (await explore(target, choice.plan, options, { record }));
  const shape =
    whole && !whole.cutShort ? await runPausing(shapeOf(whole.graph().edges), options) : undefined;
  const { deadlocks, faults, firstFaulty } = exploration.counts;
  return {
    facts: factsOf(exploration, choice),
    cutShort: exploration.cutShort ?? shape?.cutShort,
    deadlocks,
    faults,
    firstFaulty: firstFaulty && unpack(system, program.layout, firstFaulty),
    levelWidths: exploration.levelWidths,
    bytesPerState: 4 * program.layout.width,
    graph: shape?.result,
    usage,
  };
}
