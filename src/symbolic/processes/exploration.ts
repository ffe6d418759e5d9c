import { OutOfMemory } from "../../host/limits.js";
import { collectGarbageNow } from "../../host/machine.js";
import { atOnce, type Pausing } from "../../util/pausing.js";
import type { Supervisor } from "../search/supervisor.js";
import type { Analysis } from "./analysis.js";
import { stepCountOf } from "./count.js";
import { ordersOf } from "./orders.js";
import { firstBudget, ProcessSpace } from "./state-space.js";
import { Steps } from "./steps.js";

/** Multi-valued diagrams need a fixed order. */
const MANAGER = { leastNodesReordered: Infinity };

/** The other orders join only after so many slices, which take a second or two. Sooner, they cost more than they gain. */
const FIRST_ORDERS = 3;
const SLICES_BEFORE_ALL_ORDERS = 11;
/**
 * Each slice is twice as long as the last, so an order that is behind gets a sixteenth of the
 * leader's work. One that has joined late gets less, in proportion to its yield.
 */
const SLICES_BEHIND = 4;

/** The search in one order of the slots. */
interface Attempt {
  readonly order: readonly number[];
  space?: ProcessSpace;
  /** After each slice, the states for each edge of the diagram and each step that it has taken. */
  readonly yields: number[];
  /** The steps that its set-up and its first three slices take. */
  firstSteps?: number;
}

/** By how many halvings its yield is below another's, after the last slice that both have had. */
function lossOf({ yields }: Attempt, other: Attempt): number {
  const last = Math.min(yields.length, other.yields.length) - 1;
  return last < 0 ? 0 : Math.log2(other.yields[last] / yields[last]);
}

/**
 * The search for the reachable states. It goes only as far as the questions need. Once it has taken a
 * while, it tries other orders of the slots beside the first, and follows the one that does best.
 */
export class Reachability {
  /** The most states that any order has found. */
  count: bigint = 0n;
  private attempts: Attempt[];
  private leader: Attempt;
  private largest: ProcessSpace | undefined;
  private readonly steps = new Map<boolean, Steps>();

  constructor(
    readonly system: Analysis,
    private readonly supervisor: Supervisor,
  ) {
    this.attempts = ordersOf(system).map((order) => ({ order, yields: [] }));
    this.leader = this.attempts[0];
  }

  /** Goes on until all is known, or something is found. */
  *until<Found>(
    find: (space: ProcessSpace) => Pausing<Found | undefined>,
  ): Pausing<{ space: ProcessSpace; found: Found | undefined }> {
    for (let attempt = this.leader; ; attempt = this.next()) {
      try {
        const space = attempt.space?.isComplete ? attempt.space : this.advance(attempt);
        const found = yield* find(space);
        if (found === undefined) this.supervisor.noteRound(NaN, () => this.count);
        if (found !== undefined || space.isComplete) return { space, found };
      } catch (error) {
        if (!(error instanceof OutOfMemory) || this.attempts.length === 1) throw error;
        // The memory that the others free may be enough.
        this.keepOnly(this.leader);
        collectGarbageNow();
      }
      yield;
    }
  }

  *wholeSpace(): Pausing<ProcessSpace> {
    return (yield* this.until(() => atOnce(undefined))).space;
  }

  /** Of the whole space, in which a deadlock repeats. */
  *allSteps(areSingle: boolean): Pausing<Steps> {
    const space = yield* this.wholeSpace();
    const steps = this.steps.get(areSingle) ?? new Steps(space, space.deadlocks(), areSingle);
    this.steps.set(areSingle, steps);
    return steps;
  }

  /** Of the order that has found the most states. */
  *stepCount(): Pausing<bigint> {
    return yield* atOnce(this.largest ? stepCountOf(this.largest) : 0n);
  }

  /** Those that are still searched. */
  get spaces(): ProcessSpace[] {
    return this.attempts.flatMap(({ space }) => space ?? []);
  }

  /** Frees what the last question has made. */
  releaseResults(): void {
    for (const { bdd } of this.spaces) bdd.release(0);
  }

  private advance(attempt: Attempt): ProcessSpace {
    const space = (attempt.space ??= new ProcessSpace(
      this.supervisor.newManager(MANAGER),
      this.system,
      attempt.order,
    ));
    const { bdd } = space;
    attempt.firstSteps ??= bdd.steps + 8 * firstBudget();
    space.advance(firstBudget() * 2 ** attempt.yields.length);
    const { states: count, edges } = space.measure();
    attempt.yields.push(Number(count) / edges / bdd.steps);
    if (count >= this.count) [this.count, this.largest] = [count, space];
    if (space.isComplete) this.keepOnly(attempt);
    return space;
  }

  private next(): Attempt {
    const leader = (this.leader = this.attempts.reduce((best, other) =>
      lossOf(other, best) < 0 ? other : best,
    ));
    // To begin another costs as much as it did to begin this one.
    const { space, firstSteps = 0, yields } = leader;
    if ((space?.bdd.steps ?? 0) < 2 ** SLICES_BEHIND * firstSteps) return leader;
    const isDue = (other: Attempt, rank: number): boolean => {
      const spare = yields.length - other.yields.length - SLICES_BEHIND;
      return rank < FIRST_ORDERS
        ? spare >= 0
        : yields.length >= SLICES_BEFORE_ALL_ORDERS && spare >= Math.floor(lossOf(other, leader));
    };
    return this.attempts.find(isDue) ?? leader;
  }

  private keepOnly(attempt: Attempt): void {
    [this.attempts, this.leader, this.largest] = [[attempt], attempt, attempt.space];
  }
}
