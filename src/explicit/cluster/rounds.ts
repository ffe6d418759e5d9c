// Ranks work in rounds: each makes some records, all exchange them, and each takes in its own. Every
// parcel begins with its sender's status, so all ranks know the same and stop in the same round.

import { OutOfMemory } from "../../host/limits.js";
import { lengthened } from "../../util/arrays.js";
import type { Memory } from "../store/memory.js";
import { vectorOperations, type VectorOperations } from "../store/vectors.js";
import type { Communicator } from "./communicator.js";

// The words before the records of a parcel.
const ACTIVITY = 0;
const HALT = 1;
const STATES = 2;
const HEADER = 3;

const IDLE = 0;
const HAS_POSTED = 1;
const HAS_MORE = 2;

/** Why the ranks stop. Of several reasons the highest counts; those above these are the watcher's. */
export const GO_ON = 0;
export const MEMORY_IS_OUT = 1;
export const GOAL_IS_FOUND = 100;

/** Thrown on every rank at once. */
export class Halted extends Error {
  constructor(readonly reason: number) {
    super();
  }
}

export interface Worker {
  /** Posts records until the round is full. Says whether it has more to do. */
  produce(): boolean;
  /** Takes in records. It is called again with the same ones if a table was full. */
  consume(records: Int32Array, count: number): void;
}

export interface Watcher {
  /** This rank's. */
  states(): number;
  /** Is told about how many states the fullest rank will have after this round. */
  prepare(most: number): void;
  /** Is told the states of all ranks, once a round. Gives a reason to halt, or `GO_ON`. */
  review(states: number): number | Promise<number>;
  /** The same while a trace is built, when only time matters. */
  interruption(): Promise<number>;
}

const LEAST_RECORDS_PER_ROUND = 16384;
const RECORDS_PER_PARCEL = 512;
/** As many as the caches hold the slots of. */
const RECORDS_PER_BATCH = 256;
/** Owners must not depend on the bits that a table goes by. */
const OWNER_SEED = 1;

export class Rounds {
  readonly quota: number;
  /** The records of this round so far. */
  posted: number = 0;
  /** Of all ranks, when the latest round began. */
  states: number = 0;
  private halt = GO_ON;
  private readonly outboxes: Int32Array[];
  private readonly ends: Int32Array;

  private readonly hash: VectorOperations["hash"];
  private readonly copy: VectorOperations["copy"];

  constructor(
    readonly communicator: Communicator,
    /** The words of a record, of which the first `keyWidth` decide its owner. */
    private readonly width: number,
    keyWidth: number,
    private readonly memory: Memory,
    readonly watcher: Watcher,
  ) {
    const { size } = communicator;
    this.quota = Math.max(LEAST_RECORDS_PER_ROUND, RECORDS_PER_PARCEL * size);
    this.outboxes = Array.from({ length: size }, () => new Int32Array(HEADER));
    this.ends = new Int32Array(size).fill(HEADER);

    this.hash = vectorOperations(keyWidth).hash;
    this.copy = vectorOperations(width).copy;
  }

  get isFull(): boolean {
    return this.posted >= this.quota || this.halt !== GO_ON;
  }

  owns(record: Int32Array): boolean {
    return this.ownerOf(record, 0) === this.communicator.rank;
  }

  private ownerOf(records: Int32Array, at: number): number {
    return (this.hash(records, at, OWNER_SEED) >>> 2) % this.ends.length;
  }

  /** Sends each record to its owner. */
  post(records: Int32Array, count: number): void {
    const { outboxes, ends, width, copy } = this;
    for (let i = 0; i < count; i++) {
      const owner = this.ownerOf(records, i * width);
      const end = ends[owner];
      if (end + width > outboxes[owner].length)
        outboxes[owner] = lengthened(outboxes[owner], 2 * (end + width));
      copy(records, i * width, outboxes[owner], end);
      ends[owner] = end + width;
    }
    this.posted += count;
  }

  /** Asks all ranks to halt in this round. */
  haltFor(reason: number): void {
    this.halt = Math.max(this.halt, reason);
  }

  /** Runs rounds until no rank has anything left to do. Throws `Halted`. */
  async run(worker: Worker): Promise<void> {
    while ((await this.round(worker)) !== IDLE);
  }

  /** The same in one round fewer, for a worker that leaves what it takes in for later. Says whether any rank posted a record. */
  async runLevel(worker: Worker): Promise<boolean> {
    let hasPosted = false;
    for (let activity = HAS_MORE; activity === HAS_MORE; hasPosted ||= activity !== IDLE)
      activity = await this.round(worker);
    return hasPosted;
  }

  /** That of the first rank that has one. */
  async firstOf(record: Int32Array | undefined): Promise<Int32Array> {
    return (await this.communicator.gather(record)).find((each) => each) as Int32Array;
  }

  async sum(amount: number): Promise<number> {
    return (await this.communicator.gather(amount)).reduce((a, b) => a + b);
  }

  /** Gives the activity of the busiest rank. Unless that is `IDLE`, another round must follow. */
  private async round(worker: Worker): Promise<number> {
    const { communicator, outboxes, ends, watcher, quota } = this;
    const hasMore = this.halt === GO_ON && this.unlessOutOfMemory(() => worker.produce());
    const status = [
      hasMore ? HAS_MORE : this.posted > 0 ? HAS_POSTED : IDLE,
      this.halt,
      watcher.states(),
    ];
    for (const outbox of outboxes) outbox.set(status);
    const parcels = await communicator.exchange(
      outboxes.map((outbox, rank) => outbox.subarray(0, ends[rank])),
    );
    ends.fill(HEADER);
    this.posted = 0;
    const highest = (word: number): number =>
      parcels.reduce((most, parcel) => Math.max(most, parcel[word]), 0);
    if (highest(HALT) !== GO_ON) throw new Halted(highest(HALT));
    const activity = highest(ACTIVITY);
    if (activity === IDLE) return IDLE;

    // Whatever halts this rank from here on is told in the next round.
    this.states = parcels.reduce((sum, parcel) => sum + parcel[STATES], 0);
    this.haltFor(await watcher.review(this.states));
    if (highest(STATES) > 16 * quota)
      this.unlessOutOfMemory(() => watcher.prepare(highest(STATES) + 2 * quota));
    for (const parcel of parcels) this.unlessOutOfMemory(() => this.deliver(parcel, worker));
    return activity;
  }

  private deliver(parcel: Int32Array, worker: Worker): void {
    const { width } = this;
    for (
      let at = HEADER;
      at < parcel.length && this.halt === GO_ON;
      at += RECORDS_PER_BATCH * width
    ) {
      const records = parcel.subarray(at, at + RECORDS_PER_BATCH * width);
      this.memory.withRoom(() => worker.consume(records, records.length / width));
    }
  }

  private unlessOutOfMemory<T>(work: () => T): T | false {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OutOfMemory)) throw error;
      this.haltFor(MEMORY_IS_OUT);
      return false;
    }
  }
}
