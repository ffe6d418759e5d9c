import { has, membersOf, type BitSet } from "../../util/bit-set.js";
import type { ReductionBudget } from "./budget.js";
import { MOST_WORK_PER_STATE, type Dependencies } from "./dependencies.js";

const UNKNOWN = 0;
const DISTURBED = 1;
const LEFT_ALONE = 2;

/**
 * The textbook's ample sets (Clarke, Grumberg and Peled, "Model Checking", chapter 10): all enabled
 * actions of one process, at a location where no other process can disturb or enable any of them.
 */
export class WholeProcess {
  /** By action: what is known of the location that it leaves. */
  private readonly verdicts: Uint8Array;
  private readonly processOf: Int32Array;

  constructor(
    private readonly dependencies: Dependencies,
    private readonly budget: ReductionBudget,
  ) {
    const { all } = dependencies.cases;
    this.verdicts = Uint8Array.from(all, ({ transitions }) =>
      transitions.length > 1 ? DISTURBED : UNKNOWN,
    );
    this.processOf = Int32Array.from(all, ({ transitions }) => transitions[0].process);
  }

  /** False for most actions, which saves looking further. */
  mayChoose(action: number): boolean {
    return this.verdicts[action] !== DISTURBED;
  }

  /** Copies the first such set to `ample`. Gives its size, or else that of all. The actions of one process are neighbours. */
  choose(enabled: Int32Array, first: number, end: number, ample: Int32Array): number {
    const { verdicts, processOf } = this;
    for (let i = first; i < end;) {
      const action = enabled[i++];
      if ((verdicts[action] || this.examine(action)) !== LEFT_ALONE) continue;
      let size = 0;
      let isVisible = false;
      for (i--; i < end && processOf[enabled[i]] === processOf[action]; i++) {
        isVisible ||= has(this.dependencies.visible, enabled[i]);
        ample[size++] = enabled[i];
      }
      if (!isVisible) return size;
    }
    return end - first;
  }

  private examine(action: number): number {
    const { dependencies } = this;
    if (!this.budget.canAffordMoreThan(dependencies.work)) return UNKNOWN;
    const workLimit = dependencies.work + MOST_WORK_PER_STATE;
    const { all } = dependencies.cases;
    const [{ process, from }] = all[action].transitions;
    const here = membersOf(dependencies.at(process, from).here);
    const areOwn = (actions: BitSet): boolean =>
      dependencies.work < workLimit &&
      membersOf(actions).every((other) =>
        all[other].transitions.some((move) => move.process === process),
      );
    const isLeftAlone =
      here.every((id) => all[id].transitions.length === 1) &&
      here.every(
        (id) =>
          areOwn(dependencies.conflictsOf(id)) &&
          areOwn(dependencies.riskyEnablersOf(id)) &&
          dependencies.guardsOf[id].every((guard) => areOwn(dependencies.enablersOf(guard))),
      );
    for (const id of here) this.verdicts[id] = isLeftAlone ? LEFT_ALONE : DISTURBED;
    return this.verdicts[action];
  }
}
