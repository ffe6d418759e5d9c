import { has, membersOf } from "../../util/bit-set.js";
import { MOST_WORK_PER_STATE, type Dependencies } from "./dependencies.js";
import type { Footprint } from "./footprint.js";
import type { AmpleSet, AmpleSetMethod } from "./method.js";
import type { StateView } from "./state-view.js";

/**
 * The textbook's ample sets (Clarke, Grumberg and Peled, "System Checking", chapter 10): all enabled
 * actions of one process, at a location where no other process can disturb or enable any of them.
 */
export class WholeProcess implements AmpleSetMethod {
  readonly work: number = 0;
  private readonly known: (boolean | undefined)[][];

  constructor(
    private readonly dependencies: Dependencies,
    private readonly view: StateView,
  ) {
    this.known = dependencies.model.processes.map(() => []);
  }

  find(actions: Int32Array, first: number, end: number, bound: number): AmpleSet | undefined {
    const { dependencies } = this;
    const workLimit = dependencies.work + MOST_WORK_PER_STATE;
    const enabled = [...actions.subarray(first, end)];
    for (const [process, known] of this.known.entries()) {
      if (dependencies.work > workLimit) return undefined;
      const location = this.view.locations[process];
      if (!(known[location] ??= this.isLeftAlone(process, location))) continue;
      const own = enabled.filter((action) => this.belongsTo(process, action));
      if (own.length === 0 || own.length >= bound) continue;
      if (!own.some((action) => has(dependencies.visible, action))) return { actions: own };
    }
    return undefined;
  }

  private isLeftAlone(process: number, location: number): boolean {
    const { dependencies } = this;
    const workLimit = dependencies.work + MOST_WORK_PER_STATE;
    const startsHere = ({ action }: Footprint): boolean =>
      action.transitions.some((move) => move.process === process && move.from === location);
    return dependencies.footprints.every((footprint, id) => {
      if (!footprint || !startsHere(footprint)) return true;
      if (dependencies.work > workLimit) return false;
      const related = [
        dependencies.conflictsOf(id),
        dependencies.riskyEnablersOf(id),
        ...dependencies.guardsOf[id].map((guard) => dependencies.enablersOf(guard)),
      ];
      const isOwn = (action: number): boolean => this.belongsTo(process, action);
      return footprint.action.transitions.length === 1 && related.flatMap(membersOf).every(isOwn);
    });
  }

  private belongsTo(process: number, action: number): boolean {
    return (
      this.dependencies.footprints[action]?.action.transitions.some(
        (move) => move.process === process,
      ) ?? false
    );
  }
}
