import { firstOverlap, type Access } from "../../model/accesses.js";
import type { Expression } from "../../model/expression.js";
import type { RangeAnalysis } from "../../model/ranges.js";
import type { System } from "../../model/system.js";
import type { Variable } from "../../model/variable.js";
import { emptySet, has, insert, type BitSet } from "../../util/bit-set.js";
import type { Pausing } from "../../util/pausing.js";
import type { Program } from "../compiler/program.js";
import { Cases } from "./cases.js";
import { mayMeet } from "./exclusion.js";
import { footprintOf, type Footprint } from "./footprint.js";
import { Influence } from "./influence.js";
import { preferencesOf } from "./preference.js";

/** Why the order of two actions can matter. A process's location is a variable too. */
export type Dependency = Variable | "commit";

/** The actions that take part in what a process does at one location. */
export interface LocationSets {
  /** Those that bring it here from elsewhere. */
  readonly entering: BitSet;
  /** Those that take it away. */
  readonly leaving: BitSet;
  /** Those that need it here, and those that need it at another location. */
  readonly here: BitSet;
  readonly elsewhere: BitSet;
  /** Those that need it where it can never be again. */
  readonly lost: BitSet;
}

/** A search cannot pause within a state, so no state may cause more pairs than this to be looked at. */
export const MOST_WORK_PER_STATE = 200_000;

/** The relations between actions that reduction rests on. Each row is worked out when first needed. */
export class Dependencies {
  /** By action; absent for one that can never be taken. */
  readonly footprints: (Footprint | undefined)[] = [];
  /** The distinct guards, and for each action the numbers of its own. */
  readonly guards: Influence[] = [];
  readonly guardsOf: (readonly number[])[] = [];
  /** The actions that may make a literal false. */
  readonly visible: BitSet;
  readonly preferences: Int32Array;
  /** The pairs of actions looked at so far, as a measure of cost. */
  work: number = 0;

  private readonly live: Footprint[] = [];
  /** Only actions that share a variable are ever compared. */
  private readonly users = new Map<Variable, Footprint[]>();
  private readonly writers = new Map<Variable, Footprint[]>();
  /** By guard, the actions that have it. */
  private readonly guarded: Footprint[][] = [];
  private readonly committing: Footprint[] = [];
  private readonly conflictRows: (BitSet | undefined)[];
  private readonly riskyRows: (BitSet | undefined)[];
  private readonly enablerRows: (BitSet | undefined)[] = [];
  private readonly locationRows: (LocationSets | undefined)[][];

  private constructor(
    readonly model: System,
    readonly cases: Cases,
    readonly literals: readonly Influence[],
  ) {
    this.visible = emptySet(cases.all.length);
    this.preferences = preferencesOf(model, cases.all);
    this.conflictRows = cases.all.map(() => undefined);
    this.riskyRows = cases.all.map(() => undefined);
    this.locationRows = model.processes.map(({ locations }) => locations.map(() => undefined));
  }

  static *analyse(
    program: Program,
    ranges: RangeAnalysis,
    literals: readonly Expression[],
  ): Pausing<Dependencies> {
    const everywhere = ranges.everywhere();
    const influenceOf = (test: Expression): Influence => new Influence(test, everywhere);
    const result = new Dependencies(
      program.model,
      new Cases(program, ranges),
      literals.map(influenceOf),
    );
    const numbers = new Map<Expression, number>();
    const numberOf = (guard: Expression): number => {
      if (!numbers.has(guard)) {
        numbers.set(guard, result.guards.push(influenceOf(guard)) - 1);
        result.enablerRows.push(undefined);
        result.guarded.push([]);
      }
      return numbers.get(guard) as number;
    };
    for (const action of result.cases.all) {
      yield;
      const footprint = footprintOf(action, program.model, ranges);
      result.footprints.push(footprint);
      result.guardsOf.push(footprint?.guards.map(numberOf) ?? []);
      if (!footprint) continue;
      result.index(footprint);
      if (result.literals.some((literal) => literal.mayBecome(false, footprint)))
        insert(result.visible, action.id);
    }
    return result;
  }

  get mayFault(): boolean {
    return this.live.some(({ mayFault }) => mayFault);
  }

  /** The actions that can be enabled together with this one, and may not commute with it. */
  conflictsOf(action: number): BitSet {
    return this.conflictRows[action] ?? this.findConflicts(action);
  }

  /** One of these must be taken before a false guard is true. */
  enablersOf(guard: number): BitSet {
    return this.enablerRows[guard] ?? this.findEnablers(guard);
  }

  /** One of these must be taken before an action's risky conditions come out differently. */
  riskyEnablersOf(action: number): BitSet {
    return this.riskyRows[action] ?? this.findRiskyEnablers(action);
  }

  at(process: number, location: number): LocationSets {
    return this.locationRows[process][location] ?? this.findLocationSets(process, location);
  }

  /** What may make two actions disable each other, or give another state in another order. */
  dependencyBetween(a: Footprint, b: Footprint): Dependency | undefined {
    if (a.entersCommitted || b.entersCommitted)
      return a !== b && mayMeet(a, b) ? "commit" : undefined;
    if (a === b || !mayMeet(a, b)) return undefined;
    return this.disturbance(a, b) ?? this.disturbance(b, a);
  }

  private index(footprint: Footprint): void {
    const add = (lists: Map<Variable, Footprint[]>, variable: Variable): void => {
      if (!lists.get(variable)?.push(footprint)) lists.set(variable, [footprint]);
    };
    this.live.push(footprint);
    if (footprint.entersCommitted) this.committing.push(footprint);
    for (const variable of footprint.used) add(this.users, variable);
    for (const variable of variablesOf(footprint.writes)) add(this.writers, variable);
    for (const guard of this.guardsOf[footprint.action.id]) this.guarded[guard].push(footprint);
  }

  private disturbance(actor: Footprint, victim: Footprint): Variable | undefined {
    for (const { process, from, to } of actor.action.transitions) {
      const isShared = victim.action.transitions.some((other) => other.process === process);
      if (isShared && from !== to) return this.model.processes[process].location;
    }
    // While both are possible, a send and a receive work on different ends of a queue.
    const atOtherEnd =
      actor.action.transitions[0].sync?.kind !== victim.action.transitions[0].sync?.kind;
    const matters = ({ variable }: Access): boolean =>
      !atOtherEnd || variable.role !== "buffer" || victim.measured.has(variable);
    const clash =
      firstOverlap(actor.writes, victim.reads, matters) ??
      firstOverlap(
        actor.writes,
        victim.writes,
        (write, other) => matters(write) && (write.kind === undefined || write.kind !== other.kind),
      );
    if (clash) return clash.variable;
    for (const number of this.guardsOf[victim.action.id]) {
      const guard = this.guards[number];
      if (guard.mayBecome(false, actor)) return firstOverlap(actor.writes, guard.reads)?.variable;
    }
    return undefined;
  }

  private findConflicts(action: number): BitSet {
    const own = this.footprints[action];
    if (!own) throw new Error("an action that was thought impossible is enabled");
    const candidates = own.entersCommitted
      ? this.live
      : new Set([
          ...this.committing,
          ...listedUnder(this.users, variablesOf(own.writes)),
          ...listedUnder(this.writers, own.used),
        ]);
    return (this.conflictRows[action] = this.select(
      candidates,
      (other) => this.dependencyBetween(own, other) !== undefined,
    ));
  }

  private findEnablers(guard: number): BitSet {
    const influence = this.guards[guard];
    // Making a guard true enables nothing if every action that has it is then out of reach.
    const leavesAny = ({ action }: Footprint): boolean =>
      this.guarded[guard].some((user) =>
        action.transitions.every(
          ({ process, to }) => !has(this.at(process, to).lost, user.action.id),
        ),
      );
    return (this.enablerRows[guard] = this.select(
      listedUnder(this.writers, variablesOf(influence.reads)),
      (action) => influence.mayBecome(true, action) && leavesAny(action),
    ));
  }

  private findRiskyEnablers(action: number): BitSet {
    const reads = this.footprints[action]?.riskyReads ?? [];
    return (this.riskyRows[action] = this.select(
      listedUnder(this.writers, variablesOf(reads)),
      ({ writes }) => firstOverlap(writes, reads) !== undefined,
    ));
  }

  private findLocationSets(process: number, location: number): LocationSets {
    const reachable = new Set([location]);
    for (const each of reachable) {
      for (const { to } of this.model.processes[process].locations[each].transitions)
        reachable.add(to);
    }
    const [entering, leaving, here, elsewhere, lost] = [0, 0, 0, 0, 0].map(() =>
      emptySet(this.footprints.length),
    );
    const users = this.users.get(this.model.processes[process].location) ?? [];
    for (const { action } of users) {
      const move = action.transitions.find((each) => each.process === process);
      if (!move) continue;
      insert(move.from === location ? here : elsewhere, action.id);
      if (move.from !== move.to && move.to === location) insert(entering, action.id);
      if (move.from !== move.to && move.from === location) insert(leaving, action.id);
      if (!reachable.has(move.from)) insert(lost, action.id);
    }

    this.work += (users.length + reachable.size) >> 2;
    return (this.locationRows[process][location] = { entering, leaving, here, elsewhere, lost });
  }

  private select(candidates: Iterable<Footprint>, test: (action: Footprint) => boolean): BitSet {
    const set = emptySet(this.footprints.length);
    for (const each of candidates) {
      this.work++;
      if (test(each)) insert(set, each.action.id);
    }
    return set;
  }
}

function variablesOf(accesses: readonly Access[]): Set<Variable> {
  return new Set(accesses.map(({ variable }) => variable));
}

function listedUnder(
  lists: ReadonlyMap<Variable, Footprint[]>,
  variables: Iterable<Variable>,
): Set<Footprint> {
  const found = new Set<Footprint>();
  for (const variable of variables) for (const each of lists.get(variable) ?? []) found.add(each);
  return found;
}
