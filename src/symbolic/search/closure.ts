import type { Pausing } from "../../util/pausing.js";
import type { BddManager } from "../bdd/manager.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";
import type { SymbolicGraph } from "../steps/graph.js";

/**
 * The least set that has some states and is closed under some functions. With one function it grows
 * breadth first. With more, each works on all that the others have found so far ("chaining"; Roig,
 * Cortadella and Pastor, 1995), which takes far fewer rounds and smaller diagrams.
 */
export class Closure {
  readonly dispose: () => void;
  /** What the latest call of `extend` has added. */
  latest: Bdd;
  private sources: Bdd;
  private turn = 0;
  /** So many functions in a row have added nothing. */
  private idle = 0;

  constructor(
    private readonly bdd: BddManager,
    public reached: Bdd,
    private readonly functions: readonly ((states: Bdd) => Bdd)[],
  ) {
    this.latest = this.sources = reached;
    this.dispose = bdd.hold(() => [this.reached, this.latest, this.sources]);
  }

  get isComplete(): boolean {
    return this.idle === this.functions.length;
  }

  /** If it is cut short, nothing has changed. */
  extend(): void {
    const { bdd, functions } = this;
    const mark = bdd.mark();
    const latest = bdd.and(functions[this.turn](this.sources), not(this.reached));
    const reached = bdd.or(this.reached, latest);
    const sources = functions.length > 1 ? reached : this.smallSetBetween(latest, reached);
    Object.assign(this, { latest, reached, sources });
    this.idle = latest === FALSE ? this.idle + 1 : 0;
    if (latest === FALSE) this.turn = (this.turn + 1) % functions.length;
    bdd.release(mark);
  }

  private smallSetBetween(latest: Bdd, reached: Bdd): Bdd {
    const { bdd } = this;
    if (process.env.FRONT === "latest") return latest;
    if (process.env.FRONT === "all") return reached;
    if (process.env.FRONT === "min") return bdd.size(latest) < bdd.size(reached) ? latest : reached;
    return bdd.restrict(latest, not(this.reached));
  }
}

/** The goals, and the states of `through` from which `allowed` steps lead to them within it. */
export function* reaching(
  graph: SymbolicGraph,
  goals: Bdd,
  through: Bdd,
  allowed: Bdd = TRUE,
): Pausing<Bdd> {
  const { bdd, actions } = graph;
  const closure = new Closure(
    bdd,
    goals,
    actions.map((action) => (states) => bdd.and(action.preimage(states, allowed), through)),
  );
  try {
    while (goals !== FALSE && !closure.isComplete && bdd.intersects(through, not(closure.reached)))
      yield closure.extend();
    bdd.release(bdd.mark(), closure.reached);
    return closure.reached;
  } finally {
    closure.dispose();
  }
}
