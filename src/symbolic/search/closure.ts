import type { BddManager } from "../bdd/manager.js";
import { not, type Bdd } from "../bdd/node-table.js";

/**
 * The least set that has some states and is closed under some functions. With one function it grows
 * breadth first. With more, each works on all that the others have found so far ("chaining"; Roig,
 * Cortadella and Pastor, 1995), which takes far fewer rounds and smaller diagrams.
 */
export class Closure {
  readonly dispose: () => void;
  /** It has all that the latest call of `extend` has added. With one function, it has nothing else. */
  latest: Bdd;
  private turn = 0;
  /** So many functions in a row have added nothing. */
  private idle = 0;

  constructor(
    private readonly bdd: BddManager,
    public reached: Bdd,
    private readonly functions: readonly ((states: Bdd) => Bdd)[],
  ) {
    this.latest = reached;
    this.dispose = bdd.hold(() => [this.reached, this.latest]);
  }

  get isComplete(): boolean {
    return this.idle === this.functions.length;
  }

  /** If it is cut short, nothing has changed. */
  extend(): void {
    const { bdd, functions } = this;
    const mark = bdd.mark();
    const found = functions[this.turn](this.latest);
    const reached = bdd.or(this.reached, found);
    this.latest = functions.length > 1 ? reached : bdd.and(found, not(this.reached));
    this.idle = reached === this.reached ? this.idle + 1 : 0;
    if (this.idle > 0) this.turn = (this.turn + 1) % functions.length;
    this.reached = reached;
    bdd.release(mark);
  }
}
