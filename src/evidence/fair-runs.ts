// Fairness as the interpreter sees it on one lasso.

import type { Interpreter } from "../interfaces/language.js";
import type { Starvation } from "../interfaces/results.js";
import { mapPausing, type Pausing } from "../util/pausing.js";
import type { Run } from "./run.js";

/** The processes that could move in the loop and never do, each with the fairness that forbids it. */
export function* starvedIn(model: Interpreter, { nodes, steps, loop }: Run): Pausing<Starvation[]> {
  if (loop === undefined) return [];
  const moving = new Set(
    steps.slice(loop).flatMap((step) => step?.transitions.map(({ process }) => process) ?? []),
  );
  if (moving.size === model.system.processes.length) return [];
  const enabled = yield* mapPausing(
    nodes.slice(loop),
    (state) =>
      new Set(
        model
          .stepsFrom(state)
          .flatMap(({ transitions }) => transitions.map(({ process }) => process)),
      ),
  );
  return model.system.processes.flatMap(({ name }, process): Starvation[] => {
    if (moving.has(process) || !enabled.some((set) => set.has(process))) return [];
    return [
      { process: name, ruledOutBy: enabled.every((set) => set.has(process)) ? "weak" : "strong" },
    ];
  });
}
