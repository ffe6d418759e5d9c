import type { EngineOptions } from "../interfaces/engine.js";
import type { Expression } from "../model/expression.js";
import { coneFinder, type Cone } from "../model/relational/cone.js";
import { termOf } from "../model/relational/lowering.js";
import {
  constraintsOf,
  type Constraint,
  type RelationalSystem,
} from "../model/relational/system.js";
import { bitCountOf } from "../model/terms/signal.js";
import { readsOf, type Term } from "../model/terms/term.js";
import { FALSE, type Bdd } from "./bdd/node-table.js";
import { Encoding } from "./encoding/encoding.js";
import { StateSpace } from "./state-space.js";
import type { Supervisor } from "./supervisor.js";

/** A cone with more than this share of the bits saves less than it gains by serving every question. */
const LARGEST_SHARE = 0.8;

/** Such a model is quick anyway, and its whole count says more. */
const MOST_BITS_OF_A_SMALL_MODEL = 24;

/** Chooses the cone of influence for each question. */
export class StateSpaces {
  private readonly encoding: Encoding;
  private readonly faults = new Map<Constraint, Bdd>();
  private readonly coneOf: (tests: readonly Term[]) => Cone;
  private readonly known: StateSpace[] = [];

  constructor(
    private readonly system: RelationalSystem,
    private readonly supervisor: Supervisor,
  ) {
    const { bdd } = supervisor;
    const encoding = new Encoding(bdd, system);
    for (const constraint of constraintsOf(system)) {
      const fault = bdd.scope(() => {
        const anywhere = encoding.faultOf(constraint.condition);
        const reads = anywhere === FALSE ? [] : readsOf([constraint.condition]);
        return bdd.intersects(
          anywhere,
          bdd.all(reads.map(({ signal, isNext }) => encoding.inDomain(signal, isNext))),
        )
          ? anywhere
          : FALSE;
      });
      this.faults.set(constraint, bdd.keep(fault));
    }
    this.encoding = encoding;
    this.coneOf = coneFinder(system, (constraint) => this.faults.get(constraint) !== FALSE);
  }

  spaceFor(
    tests: readonly Expression[],
    { deadVariables }: Pick<EngineOptions, "deadVariables">,
  ): StateSpace {
    const { system } = this;
    const whole = new Set(system.signals);
    const least = deadVariables
      ? this.coneOf(tests.map((test) => termOf(test, system.terms)))
      : whole;
    const large = this.known.find(({ cone }) => [...least].every((signal) => cone.has(signal)));
    if (large) return large;
    const bitsOf = (cone: Cone): number =>
      [...cone].reduce((sum, signal) => sum + bitCountOf(signal), 0);
    const isWorthIt =
      bitsOf(least) <= LARGEST_SHARE * bitsOf(whole) && bitsOf(whole) > MOST_BITS_OF_A_SMALL_MODEL;
    const space = new StateSpace(
      this.encoding,
      isWorthIt ? least : whole,
      this.supervisor,
      (each) => this.faults.get(each) as Bdd,
    );
    this.known.push(space);
    return space;
  }
}
