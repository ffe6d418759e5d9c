import {
  CutShort,
  interruptionOf,
  memoryLimit,
  OutOfMemory,
  stateLimitReached,
} from "../../host/limits.js";
import { addressesLeft, collectsEagerly, memoryInUse } from "../../host/machine.js";
import { watchSignals } from "../../host/signal-watch.js";
import { runPausing, type Limited } from "../../host/within-limits.js";
import { endingOf, found, type Ending } from "../../interfaces/ending.js";
import type { EngineOptions, RawRun } from "../../interfaces/engine.js";
import type { SearchOptions } from "../../interfaces/search-options.js";
import type { Pausing } from "../../util/pausing.js";
import { BddManager } from "../bdd/manager.js";
import type { BddOptions } from "../bdd/node-space.js";
import { StackTooSmall } from "../bdd/room.js";
import type { TraceWishes } from "./lasso-run.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;
/** A small model is done by then, and the thread that watches would slow it down. */
const MILLISECONDS_UNWATCHED = 250;
/** Work that only adds to an answer gets half of what all else has taken, and this much more. */
const LEAST_OPTIONAL_POLLS = 50;

const SHARE_FOR_COUNTING = 1 / 50;

const EAGER = {
  initialNodes: 16,
  mostNodesBetweenCollections: 8,
  leastNodesReordered: 8,
  growthBetweenReorderings: 1.1,
};

class OverBudget extends Error {}

/** Keeps the work on its managers within the limits, also in the middle of an operation. */
export class Supervisor {
  /** As last noted. */
  states: bigint = 0n;
  private provisional: RawRun | undefined;
  private options: SearchOptions = {};
  private polls = 0;
  private optionalPolls = 0;
  private lastPoll = Infinity;
  private readonly start = performance.now();
  private reportedAt = this.start;
  private nextCount = 0;
  private depth = 0;

  newManager(options: Partial<BddOptions> = {}): BddManager {
    const bdd: BddManager = new BddManager({
      poll: (during) => this.poll(bdd, during === "operation"),
      mayTake: (bytes) =>
        memoryInUse() + bytes <= memoryLimit(this.options) && bytes <= addressesLeft(),
      ...(collectsEagerly() && EAGER),
      ...options,
    });
    return bdd;
  }

  async run<Result>(work: Pausing<Result>, options: SearchOptions): Promise<Limited<Result>> {
    this.options = options;
    try {
      return await runPausing(work, options, { hasLongSteps: true });
    } catch (error) {
      // Not `instanceof`: the error may be of another context.
      throw `${error as Error}`.includes("call stack size") ? new StackTooSmall() : error;
    }
  }

  /** If a limit ends it while a run is being shortened, the answer is the best run so far. */
  async search<Known>(
    work: Pausing<Ending<RawRun, Known>>,
    options: SearchOptions,
  ): Promise<Ending<RawRun, Known>> {
    this.provisional = undefined;
    const ending = endingOf(await this.run(work, options));
    return ending.kind === "cutShort" && this.provisional ? found(this.provisional) : ending;
  }

  wishesOf(options: EngineOptions): EngineOptions & TraceWishes {
    return { ...options, onProvisional: (run) => (this.provisional = run) };
  }

  /** Nothing, if it would take long or meets a limit. The budget counts operations, so that results repeat. */
  *optional<Result>(work: Pausing<Result>): Pausing<Result | undefined> {
    const before = this.polls;
    this.lastPoll =
      before + LEAST_OPTIONAL_POLLS + Math.max(0, (before - 3 * this.optionalPolls) / 2);
    try {
      return yield* work;
    } catch (error) {
      if ([OverBudget, CutShort, OutOfMemory].some((kind) => error instanceof kind))
        return undefined;
      throw error;
    } finally {
      this.optionalPolls += this.polls - before;
      this.lastPoll = Infinity;
    }
  }

  /** After each round of a search. States are counted only now and then. */
  noteRound(depth: number, count: () => bigint): void {
    const { maxStates = Infinity } = this.options;
    this.depth = depth;
    if (maxStates === Infinity && performance.now() < this.nextCount) return;
    const before = performance.now();
    this.states = count();
    this.nextCount = performance.now() + (performance.now() - before) / SHARE_FOR_COUNTING;
    if (this.states > maxStates) throw new CutShort(stateLimitReached({ maxStates }));
  }

  /** Sifting polls far more often, and serves all work alike, so it is not counted. */
  private poll(bdd: BddManager, counts: boolean): void {
    const { signal, onProgress } = this.options;
    if (signal?.aborted) throw new CutShort(interruptionOf(signal));
    if (counts && ++this.polls > this.lastPoll) throw new OverBudget();
    const now = performance.now();
    if (now > this.start + MILLISECONDS_UNWATCHED) watchSignals();
    if (now < this.reportedAt + MILLISECONDS_BETWEEN_REPORTS) return;
    this.reportedAt = now;
    const { nodes } = bdd.statistics;
    onProgress?.({
      states: Number(this.states),
      depth: this.depth,
      nodes,
      transitions: NaN,
      seconds: (now - this.start) / 1000,
      bytes: memoryInUse(),
    });
  }
}
