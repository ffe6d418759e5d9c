// Ample sets as the enabled part of a stubborn set, closed over single actions and guards (Laarman,
// Pater, van de Pol and Hansen, "Guard-based partial-order reduction", STTT 2016). The set holds
// whatever conflicts with an enabled member, and for each disabled member a set of actions of which
// one must come first. So nothing outside it can enable a member or disturb an enabled one.

import type { Transition } from "../../model/system.js";
import {
  bitCount,
  emptySet,
  has,
  insert,
  insertAll,
  lowestBit,
  membersOf,
  type BitSet,
} from "../../util/bit-set.js";
import { MOST_WORK_PER_STATE, type Dependencies } from "./dependencies.js";
import { guardIsFalse, isAt, isNotAt, type Fact } from "./facts.js";
import type { StateView } from "./state-view.js";

// What one more member is thought to cost, when there is a choice of enabling sets.
const ENABLED_COST = 1000;
const IMPOSSIBLE = 1 << 29;

/** Some of the enabled actions of a state: not none, not all, none visible, and persistent. */
export interface AmpleSet {
  readonly actions: readonly number[];
  /**
   * The set is ample in any state where its actions, and others, are enabled and these facts are
   * true. Absent if no such simple thing can be said.
   */
  readonly facts?: readonly Fact[];
}

export class StubbornSets {
  /** The steps taken so far, as a measure of cost. */
  work: number = 0;

  private readonly enabled: BitSet;
  /** Enabled actions that spoil a set: visible ones, and seeds that were already tried. */
  private readonly forbidden: BitSet;
  /** Actions that can never be taken again, and so cost nothing. */
  private readonly lost: BitSet;
  private readonly members: BitSet;
  /** The members whose demands are met. */
  private readonly settled: BitSet;
  private readonly locations: Int32Array;
  /** By guard: 0 if not yet evaluated in this state, 1 if false, 2 otherwise. */
  private readonly guardValues: Uint8Array;
  /** What keeps the disabled members disabled. */
  private readonly facts = new Set<Fact>();
  private restsOnRiskyGuard = false;
  private workLimit = 0;

  // The choice for one disabled action.
  private isExplained = false;
  private cheapest: BitSet;
  private cheapestFact: Fact = 0;
  private leastCost = 0;

  constructor(
    private readonly dependencies: Dependencies,
    private readonly view: StateView,
  ) {
    const empty = (): BitSet => emptySet(dependencies.footprints.length);
    [this.enabled, this.forbidden, this.lost, this.members, this.settled] = [
      empty(),
      empty(),
      empty(),
      empty(),
      empty(),
    ];
    this.cheapest = empty();
    this.locations = view.locations;
    this.guardValues = new Uint8Array(dependencies.guards.length);
  }

  /** The enabled actions are `actions[first]` to `actions[end - 1]`. Looks for fewer than `bound`. */
  find(actions: Int32Array, first: number, end: number, bound: number): AmpleSet | undefined {
    this.workLimit = this.work + this.dependencies.work + MOST_WORK_PER_STATE;
    this.lookAtState(actions, first, end);
    let best: AmpleSet | undefined;
    const { preferences } = this.dependencies;
    for (const seed of [...actions.subarray(first, end)].sort(
      (a, b) => preferences[b] - preferences[a],
    )) {
      if (bound === 1) break;
      if (!has(this.forbidden, seed) && this.close(seed, bound)) {
        const ample = membersOf(this.members.map((word, at) => word & this.enabled[at]));
        best = {
          actions: ample,
          facts: this.restsOnRiskyGuard ? undefined : [...this.facts],
        };
        bound = ample.length;
      }
      insert(this.forbidden, seed);
    }
    return best;
  }

  private lookAtState(actions: Int32Array, first: number, end: number): void {
    const { enabled, forbidden, lost, locations, dependencies } = this;
    enabled.fill(0);
    for (let i = first; i < end; i++) insert(enabled, actions[i]);
    for (let word = 0; word < enabled.length; word++)
      forbidden[word] = enabled[word] & dependencies.visible[word];
    lost.fill(0);
    for (let process = 0; process < locations.length; process++) {
      insertAll(lost, dependencies.at(process, locations[process]).lost);
    }
    this.guardValues.fill(0);
    this.work += 10 + locations.length;
  }

  /** Closes a set round a seed. Gives up once it has `bound` enabled members, or a forbidden one. */
  private close(seed: number, bound: number): boolean {
    const { members, settled, enabled, forbidden } = this;
    members.fill(0);
    settled.fill(0);
    insert(members, seed);
    this.facts.clear();
    this.restsOnRiskyGuard = false;

    for (;;) {
      // Enabled members go first: they leave no choice, and so inform the choices.
      let next = -1;
      let size = 0;
      for (let word = members.length - 1; word >= 0; word--) {
        if ((members[word] & forbidden[word]) !== 0) return false;
        size += bitCount(members[word] & enabled[word]);
        const open = members[word] & ~settled[word];
        if ((open & enabled[word]) !== 0) next = 32 * word + lowestBit(open & enabled[word]);
        else if (open !== 0 && (next < 0 || !has(enabled, next)))
          next = 32 * word + lowestBit(open);
      }
      if (size >= bound) return false;
      if (next < 0) return true;
      if (++this.work + this.dependencies.work > this.workLimit) return false;
      insert(settled, next);
      if (has(enabled, next)) insertAll(members, this.dependencies.conflictsOf(next));
      else if (!this.keepDisabled(next)) return false;
    }
  }

  /** Adds the cheapest of the necessary enabling sets of a disabled action. */
  private keepDisabled(action: number): boolean {
    const { dependencies, locations } = this;
    const { transitions } = dependencies.cases.all[action];
    for (let i = 0; i < transitions.length; i++)
      if (this.cannotReachSource(transitions[i], action)) return true;

    this.isExplained = false;
    this.leastCost = IMPOSSIBLE;
    const guards = dependencies.guardsOf[action];
    for (let i = 0; i < guards.length && this.leastCost > 0; i++) {
      if (this.isFalse(guards[i]))
        this.consider(dependencies.enablersOf(guards[i]), guardIsFalse(guards[i]));
    }
    for (let i = 0; i < transitions.length; i++) {
      const { process, from } = transitions[i];
      if (locations[process] === from) continue;
      this.consider(
        dependencies.at(process, locations[process]).leaving,
        isAt(process, locations[process]),
      );
      this.consider(dependencies.at(process, from).entering, isNotAt(process, from));
    }
    if (!this.isExplained) {
      this.restsOnRiskyGuard = true;
      insertAll(this.members, dependencies.riskyEnablersOf(action));
    } else if (this.leastCost < IMPOSSIBLE) {
      this.facts.add(this.cheapestFact);
      insertAll(this.members, this.cheapest);
    } else return false;
    return true;
  }

  /** If a process cannot get to a source, that settles many actions at once. */
  private cannotReachSource({ process, from }: Transition, action: number): boolean {
    const here = this.locations[process];
    if (here === from) return false;
    const { leaving, elsewhere, lost } = this.dependencies.at(process, here);
    const settled = this.costOf(leaving) === 0 ? elsewhere : lost;
    if (!has(settled, action)) return false;
    this.facts.add(isAt(process, here));
    // Any of `leaving` that are not yet members are lost, and must be explained like the rest.
    if (settled === elsewhere) insertAll(this.members, leaving);
    insertAll(this.members, settled);
    insertAll(this.settled, settled);
    return true;
  }

  private consider(enablingSet: BitSet, fact: Fact): void {
    this.isExplained = true;
    const cost = this.costOf(enablingSet);
    if (cost >= this.leastCost) return;
    this.cheapest = enablingSet;
    this.cheapestFact = fact;
    this.leastCost = cost;
  }

  private costOf(set: BitSet): number {
    const { members, enabled, forbidden, lost } = this;
    let cost = 0;
    for (let word = 0; word < set.length; word++) {
      const fresh = set[word] & ~members[word] & ~lost[word];
      if (fresh === 0) continue;
      if ((fresh & forbidden[word]) !== 0) return IMPOSSIBLE;
      cost += bitCount(fresh) + ENABLED_COST * bitCount(fresh & enabled[word]);
    }
    return cost;
  }

  private isFalse(guard: number): boolean {
    return (this.guardValues[guard] ||= this.view.isFalse(guard) ? 1 : 2) === 1;
  }
}
