// Ample sets as the enabled part of a stubborn set, closed over single actions and guards (Laarman,
// Pater, van de Pol and Hansen, "Guard-based partial-order reduction", STTT 2016). The set holds
// whatever conflicts with an enabled member, and for each disabled member a set of actions of which
// one must come first. So nothing outside it can enable a member or disturb an enabled one.

import {
  bitCount,
  emptySet,
  has,
  insert,
  insertAll,
  lowestBit,
  membersOf,
  type ActionSet,
} from "./action-set.js";
import type { AmpleSet, Method } from "./ample-set.js";
import type { Dependencies } from "./dependencies.js";
import type { StateView } from "./state-view.js";

// What one more member is thought to cost, when there is a choice of enabling sets.
const ENABLED_COST = 1000;
const HOPELESS = 1 << 29;

export class StubbornSets implements Method {
  work: number = 0;

  private readonly enabled: ActionSet;
  /** Enabled actions that spoil a set: visible ones, and seeds that were already tried. */
  private readonly spoiling: ActionSet;
  private readonly lost: ActionSet;
  private readonly members: ActionSet;
  /** The members whose demands are met. */
  private readonly settled: ActionSet;
  private readonly locations: Int32Array;
  /** By guard: 0 if not yet evaluated in this state, 1 if false, 2 otherwise. */
  private readonly guardValues: Uint8Array;
  private falseGuards: number[] = [];
  private restsOnRiskyGuard = false;

  constructor(
    private readonly dependencies: Dependencies,
    private readonly view: StateView,
  ) {
    const empty = (): ActionSet => emptySet(dependencies.footprints.length);
    [this.enabled, this.spoiling, this.lost, this.members, this.settled] = [
      empty(),
      empty(),
      empty(),
      empty(),
      empty(),
    ];
    this.locations = new Int32Array(dependencies.model.processes.length);
    this.guardValues = new Uint8Array(dependencies.guards.length);
  }

  find(actions: Int32Array, first: number, end: number): AmpleSet | undefined {
    this.lookAtState(actions, first, end);
    let best: AmpleSet | undefined;
    let bound = end - first;
    for (let i = first; i < end && bound > 1; i++) {
      const seed = actions[i];
      if (!has(this.spoiling, seed) && this.close(seed, bound)) {
        const ample = membersOf(this.members.map((word, at) => word & this.enabled[at]));
        best = {
          actions: ample,
          falseGuards: this.restsOnRiskyGuard ? undefined : this.falseGuards,
        };
        bound = ample.length;
      }
      insert(this.spoiling, seed);
    }
    return best;
  }

  private lookAtState(actions: Int32Array, first: number, end: number): void {
    const { enabled, spoiling, lost, locations, dependencies } = this;
    enabled.fill(0);
    for (let i = first; i < end; i++) insert(enabled, actions[i]);
    for (let word = 0; word < enabled.length; word++)
      spoiling[word] = enabled[word] & dependencies.visible[word];
    lost.fill(0);
    for (let process = 0; process < locations.length; process++) {
      locations[process] = this.view.locationOf(process);
      insertAll(lost, dependencies.at(process, locations[process]).lost);
    }
    this.guardValues.fill(0);
    this.work += locations.length;
  }

  /** Closes a set round a seed. Gives up once it has `bound` enabled members, or a spoiling one. */
  private close(seed: number, bound: number): boolean {
    const { members, settled, enabled, spoiling } = this;
    members.set(this.lost);
    settled.set(this.lost);
    insert(members, seed);
    this.falseGuards = [];
    this.restsOnRiskyGuard = false;

    for (;;) {
      // Enabled members go first: they leave no choice, and so inform the choices.
      let next = -1;
      let size = 0;
      for (let word = members.length - 1; word >= 0; word--) {
        if ((members[word] & spoiling[word]) !== 0) return false;
        size += bitCount(members[word] & enabled[word]);
        const open = members[word] & ~settled[word];
        if ((open & enabled[word]) !== 0) next = 32 * word + lowestBit(open & enabled[word]);
        else if (open !== 0 && (next < 0 || !has(enabled, next)))
          next = 32 * word + lowestBit(open);
      }
      if (size >= bound) return false;
      if (next < 0) return true;
      this.work++;
      insert(settled, next);
      if (has(enabled, next)) insertAll(members, this.dependencies.conflictsOf(next));
      else if (!this.keepDisabled(next)) return false;
    }
  }

  /** Adds the cheapest of the necessary enabling sets of a disabled action. */
  private keepDisabled(action: number): boolean {
    const { dependencies, locations, members } = this;
    const footprint = dependencies.footprints[action];
    if (!footprint) return true;
    let cheapest: ActionSet | undefined;
    let least = HOPELESS;
    let isAtSource = true;

    for (const { process, from } of footprint.action.transitions) {
      if (locations[process] === from) continue;
      isAtSource = false;
      const { leaving, elsewhere } = dependencies.at(process, locations[process]);
      const { entering } = dependencies.at(process, from);
      const [toLeave, toEnter] = [this.costOf(leaving), this.costOf(entering)];
      if (toLeave === 0) {
        // The process cannot move, which settles all that it would do elsewhere.
        insertAll(members, elsewhere);
        insertAll(this.settled, elsewhere);
        return true;
      }
      if (toLeave < least) [cheapest, least] = [leaving, toLeave];
      if (toEnter < least) [cheapest, least] = [entering, toEnter];
    }

    let chosenGuard = -1;
    let hasFalseGuard = false;
    for (const guard of dependencies.guardsOf[action]) {
      if (least === 0) break;
      if (!this.isFalse(guard)) continue;
      hasFalseGuard = true;
      const enablers = dependencies.enablersOf(guard);
      const cost = this.costOf(enablers);
      if (cost < least) [cheapest, least, chosenGuard] = [enablers, cost, guard];
    }
    if (chosenGuard >= 0 && !this.falseGuards.includes(chosenGuard))
      this.falseGuards.push(chosenGuard);
    if (isAtSource && !hasFalseGuard) {
      cheapest = dependencies.riskyEnablersOf(action);
      this.restsOnRiskyGuard = true;
    }
    if (cheapest) insertAll(members, cheapest);
    return cheapest !== undefined;
  }

  private costOf(set: ActionSet): number {
    const { members, enabled, spoiling } = this;
    let cost = 0;
    for (let word = 0; word < set.length; word++) {
      const fresh = set[word] & ~members[word];
      if (fresh === 0) continue;
      if ((fresh & spoiling[word]) !== 0) return HOPELESS;
      cost += bitCount(fresh) + ENABLED_COST * bitCount(fresh & enabled[word]);
    }
    return cost;
  }

  private isFalse(guard: number): boolean {
    return (this.guardValues[guard] ||= this.view.isFalse(guard) ? 1 : 2) === 1;
  }
}
