// The symbolic engine: it computes with sets of states, as binary decision diagrams.

import type { Engine } from "../interfaces/engine.js";
import { isRelational } from "../model/relational/system.js";
import { totalBitCountOf } from "../model/terms/signal.js";
import { InputError } from "../text/input-error.js";
import { RelationalChecker } from "./relational/checker.js";
import { MOST_BITS } from "./relational/encoding/encoding.js";

export const symbolicEngine: Engine = {
  name: "symbolic",
  lacks: [
    "fairness to processes",
    "an automaton",
    "a shortest lasso",
    "details",
    "the shape of the graph",
    "reduction",
    "dead-variable reduction",
    "a choice of store",
    "MPI",
  ],
  conflicts: [],
  sequential: ["a search"],

  open(system) {
    if (!isRelational(system)) return undefined;
    const bits = totalBitCountOf(system.signals);
    if (bits > MOST_BITS)
      throw new InputError([
        {
          message: `the variables take ${bits} bits, and the symbolic engine has room for ${MOST_BITS}`,
        },
      ]);
    return new RelationalChecker(system);
  },
};
