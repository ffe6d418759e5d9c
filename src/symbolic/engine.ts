// The symbolic engine: it computes with sets of states, as binary decision diagrams. What it lacks
// depends on the kind of system, so it is listed once for each.

import type { Engine, Feature } from "../interfaces/engine.js";
import { isOfProcesses, isRelational } from "../interfaces/systems.js";
import { totalBitCountOf } from "../model/terms/signal.js";
import { refuseMoreBits } from "./bdd/room.js";
import { ProcessChecker } from "./processes/checker.js";
import { RelationalChecker } from "./relational/checker.js";
import { MOST_BITS } from "./relational/encoding/encoding.js";

const LACKS: readonly Feature[] = [
  "details",
  "the shape of the graph",
  "reduction",
  "a choice of store",
  "MPI",
];

export const symbolicEngineForProcesses: Engine = {
  name: "symbolic",
  lacks: LACKS,
  conflicts: [[["CTL"], ["a shortest trace"]]],
  sequential: ["a search"],
  open: (system) => (isOfProcesses(system) ? new ProcessChecker(system) : undefined),
};

export const symbolicEngineForRelations: Engine = {
  name: "symbolic",
  lacks: ["fairness to processes", "a shortest lasso", "dead-variable reduction", ...LACKS],
  conflicts: [],
  sequential: ["a search"],

  open(system) {
    if (!isRelational(system)) return undefined;
    refuseMoreBits(totalBitCountOf(system.signals), MOST_BITS);
    return new RelationalChecker(system);
  },
};
