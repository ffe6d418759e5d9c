import type { Worker } from "node:worker_threads";
import type { Share, Slice, Team } from "../search/search.js";
import type { Memory } from "../store/memory.js";
import { OutOfMemory } from "../../memory/region.js";
import { takePart, type Briefing, type Reply, type Round } from "./round.js";

import { startWorker } from "../../host/start-worker.js";

const HELPER_FILE = "explicit/job/worker-main.js";

/** The first thread and its helpers, of which there are none until they are hired. */
export class Crew<Order, Progress> implements Team<Order, Progress> {
  hasHelp: boolean = false;
  private readonly helpers: Worker[] = [];
  /** Ends the current wait for replies. */
  private giveUp: ((cause: Error) => void) | undefined;
  private causeOfDeath: Error | undefined;
  private halt: Int32Array | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly own: Share<Order, Progress>,
  ) {}

  /** One that only enlarges tables. */
  static alone(memory: Memory): Crew<never, never> {
    const unused = (): never => {
      throw new Error("a lone thread has no rounds");
    };
    return new Crew(memory, { work: unused, progress: unused });
  }

  /** The threads at work. */
  get size(): number {
    return this.hasHelp ? this.helpers.length + 1 : 1;
  }

  get needsRoom(): boolean {
    return this.memory.tables.some((table) => table.needsRoom);
  }

  /** Starts the helpers, once. The search goes on alone until they are ready, or if they cannot be had. */
  async hire<Job>(job: Job, count: number): Promise<void> {
    try {
      const buffers = this.shareMemory();
      for (let thread = 1; thread <= count; thread++) {
        const helper = startWorker(HELPER_FILE);
        helper.on("error", (error: Error) =>
          this.die(new Error(`a worker thread failed: ${error.message}`)),
        );
        helper.on("exit", (code) =>
          this.die(new Error(`a worker thread stopped with code ${code}`)),
        );
        this.helpers.push(helper);
        helper.postMessage({ job, thread, buffers } satisfies Briefing<Job>);
      }
      await this.replies();
      this.hasHelp = true;
    } catch {
      // No helper has had any work yet. One that has died is reported by `checkHealth`.
    }
  }

  private shareMemory(): SharedArrayBuffer[] {
    try {
      return this.memory.share();
    } finally {
      // Sharing moves small regions, so the tables must look at them again.
      this.memory.closeTables();
      this.memory.setContended(false);
    }
  }

  /** Throws if a helper has died: part of the search may have died with it. */
  checkHealth(): void {
    if (this.causeOfDeath) throw this.causeOfDeath;
  }

  run(order: Order, slice: Slice): Promise<Progress[]> {
    return this.round({ order }, slice);
  }

  /** Does some of the work of enlarging a full table. */
  async makeRoom(slice: Slice): Promise<void> {
    const { tables } = this.memory;
    const index = tables.findIndex((table) => table.needsRoom);
    tables[index].planEnlargement();
    if (!tables[index].needsRoom) return;
    if (this.hasHelp) await this.round({ enlargeTable: index }, slice);
    else tables[index].enlarge(() => slice.millisecondsLeft < 0);
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.helpers.map((helper) => helper.terminate()));
  }

  private async round(task: Round<Order>["task"], slice: Slice): Promise<Progress[]> {
    const { memory, helpers } = this;
    const halt = (this.halt ??= new Int32Array(new SharedArrayBuffer(4))).fill(0);
    const quota = Math.floor(slice.quota / this.size);
    const round = {
      task,
      buffers: memory.share(),
      milliseconds: slice.millisecondsLeft,
      quota,
      halt,
    };
    memory.closeTables();
    const theirs = this.replies<Reply<Progress>>();
    theirs.catch(() => undefined);
    for (const helper of helpers) helper.postMessage(round);
    const replies = [takePart(memory, this.own, round), ...(await theirs)];
    memory.setContended(false);
    const lacks = replies.find((reply) => reply.lacks)?.lacks;
    if (lacks) throw new OutOfMemory(lacks);
    return replies.map(({ progress }) => progress);
  }

  private die(cause: Error): void {
    this.causeOfDeath ??= cause;
    this.giveUp?.(this.causeOfDeath);
  }

  private replies<T>(): Promise<T[]> {
    const next = (helper: Worker): Promise<T> =>
      new Promise((resolve) => helper.once("message", resolve));
    return new Promise((resolve, reject) => {
      this.giveUp = reject;
      this.checkHealth();
      void Promise.all(this.helpers.map(next)).then(resolve);
    });
  }
}
