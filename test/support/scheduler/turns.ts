// Real threads, of which one runs at a time. A seeded generator says when the next one takes over.

import { Random } from "../random.js";

export const MOST_THREADS = 3;
/** Far more than any tiny search needs. */
const MOST_ACCESSES = 400_000;

const { load, store, wait, notify } = Atomics;
const [TURN, DRAWS, MEAN_STRETCH, COUNTDOWN, ACCESSES, SWITCHES, CLOCK_READINGS, TICK, WORK] =
  Array(9).keys();

export const turnsBuffer = () => new SharedArrayBuffer(4 * (WORK + MOST_THREADS));

export class Turns {
  constructor(
    buffer,
    private readonly thread,
  ) {
    this.words = new Int32Array(buffer);
  }

  /** By thread 0, while no other has work. */
  restart(seed) {
    const random = new Random(seed);
    this.words.fill(0);
    this.words[DRAWS] = seed << 12;
    this.words[MEAN_STRETCH] = random.pick([2, 5, 12, 30, 100]);
    this.words[TICK] = random.pick([1, 1, 30, 300]);
    this.addWork(0, 1);
  }

  get switches() {
    return this.words[SWITCHES];
  }

  /** Time passes with the work done, so that a run repeats exactly. */
  now() {
    const { words } = this;
    return ((words[ACCESSES] + ++words[CLOCK_READINGS]) * words[TICK]) / 1000;
  }

  /** A thread gets turns while it has work. */
  addWork(thread, amount) {
    this.words[WORK + thread] += amount;
  }

  beforeAccess() {
    if (++this.words[ACCESSES] > MOST_ACCESSES) throw new Error("the search does not end");
    if (--this.words[COUNTDOWN] <= 0) this.pass();
  }

  /** Returns at this thread's next turn. Thread 0 has it if nobody has work. */
  pass() {
    const { words } = this;
    const random = new Random(words[DRAWS]++);
    const ready = [...Array(MOST_THREADS).keys()].filter((thread) => words[WORK + thread] > 0);
    const next = ready.length > 0 ? random.pick(ready) : 0;
    words[COUNTDOWN] = Math.ceil(-words[MEAN_STRETCH] * Math.log(1 - random.next()));
    if (next === this.thread) return;
    words[SWITCHES]++;
    store(words, TURN, next);
    notify(words, TURN);
    this.awaitTurn();
  }

  awaitTurn() {
    for (let turn; (turn = load(this.words, TURN)) !== this.thread;) wait(this.words, TURN, turn);
  }
}
