// All in units of work: about a fifth of a microsecond. Nothing here reads a clock, so that a search
// does the same on every run.

/**
 * What reduction may spend before it has anything to show. It grows with the model, since the first
 * sets are the ones that save most: all that lies beyond a step is saved with it.
 */
const ALLOWANCE = 20_000;
const ALLOWANCE_PER_ACTION = 300;
/** What a step that is left out earns. */
const EARNED_PER_DROPPED_STEP = 0.1;
/** Keeps a trickle going, in case a later part of the state space is different. */
const EARNED_PER_STATE = 0.03;

/** The states over which the yield is judged, and the share of their steps that must be dropped. */
const WINDOW = 1 << 14;
const LEAST_YIELD = 0.005;
/** Of the dropped steps, the share that must lead to a state which the search then does without. */
const LEAST_SAVED = 0.1;
/** The facts that can be tested in the time that a saved state takes, besides one for each of its words. */
const TESTS_PER_STATE = 8;
/** So many for each state that is looked at cost too little to matter. */
const FREE_TESTS_PER_STATE = 4;
/** A search this short is worth reducing even at a loss of time. */
const UNPROFITABLE_WINDOWS_ALLOWED = 6;

const LONGEST_REST = 1 << 22;
const SITUATION_BITS = 17;
/** For so many searches in a row that find nothing, one more state is passed over before the next. */
const MISSES_PER_SKIP = 64;

/** Backs reduction off where it does not pay. Expanding a state in full is always sound. */
export class ReductionBudget {
  private earned: number;
  /** How often each situation was met since a set was last found in it, modulo 256. Two situations may share a counter. */
  private readonly misses = new Uint8Array(1 << SITUATION_BITS);
  private situation = 0;
  private missesInARow = 0;
  private skips = 0;
  private states = 0;
  private steps = 0;
  private dropped = 0;
  private resting = 0;
  private nextRest = 4 * WINDOW;
  private testsBefore = 0;
  private unprofitableWindows = 0;
  private readonly testsPerState: number;
  private saved = 1;

  constructor(width: number, actionCount: number) {
    this.earned = ALLOWANCE + ALLOWANCE_PER_ACTION * actionCount;
    this.testsPerState = TESTS_PER_STATE + width;
  }

  /** Whether to leave this state alone without so much as a look at the cache. */
  skipsState(): boolean {
    return this.resting > 0 && this.resting-- > 0;
  }

  /** Whether to make do with the sets that are known. */
  skipsSearch(): boolean {
    return this.skips > 0 && this.skips-- > 0;
  }

  canAffordMoreThan(spent: number): boolean {
    return spent < this.earned;
  }

  /** A situation is some locations and enabled actions. Where no set was found in one, it is tried ever more seldom. */
  isWorthTrying(locations: Int32Array, enabled: Int32Array, first: number, end: number): boolean {
    let hash = 0;
    for (let i = 0; i < locations.length; i++) hash = mix(hash, locations[i]);
    for (let i = first; i < end; i++) hash = mix(hash, enabled[i]);
    this.situation = hash >>> (32 - SITUATION_BITS);
    this.skips = Math.floor(this.missesInARow++ / MISSES_PER_SKIP);
    const misses = this.misses[this.situation]++;
    return (misses & (misses + 1)) === 0;
  }

  /** Of the situation that was tried last. */
  noteSuccess(): void {
    this.misses[this.situation] = this.missesInARow = this.skips = 0;
  }

  /** `saved` is the share of the dropped steps that led to states which the search did without. */
  recordSavings(saved: number): void {
    this.saved = saved;
    if (saved < LEAST_SAVED) this.resting = LONGEST_REST;
  }

  /** `tests` is the running count of facts tested. */
  record(steps: number, kept: number, tests: number): void {
    this.earned += EARNED_PER_STATE + EARNED_PER_DROPPED_STEP * (steps - kept);
    this.steps += steps;
    this.dropped += steps - kept;
    if (++this.states < WINDOW) return;
    const isUnprofitable =
      tests - this.testsBefore >
      FREE_TESTS_PER_STATE * WINDOW + this.dropped * this.saved * this.testsPerState;
    const isPoor =
      this.dropped < LEAST_YIELD * this.steps ||
      (isUnprofitable && ++this.unprofitableWindows > UNPROFITABLE_WINDOWS_ALLOWED);
    this.testsBefore = tests;
    this.resting = isPoor ? this.nextRest : 0;
    this.nextRest = isPoor ? Math.min(2 * this.nextRest, LONGEST_REST) : 4 * WINDOW;
    this.states = this.steps = this.dropped = 0;
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash + value + 1, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}
