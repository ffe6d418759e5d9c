import type { Search, Slice } from "./search.js";

/** Work that pauses now and then, so that limits can be checked and tables enlarged. */
export type Pausing<Result> = Generator<void, Result, void>;

/** Loops over a stored graph pause when their counter has none of these bits. */
export const PAUSE_MASK = 0xffff;

export function withoutPauses<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Lets such work be supervised like a search. */
export class PausingSearch<Result> implements Search {
  readonly transitions: number = 0;
  readonly depth: number = 0;
  result: Result | undefined;

  constructor(
    private readonly work: Pausing<Result>,
    readonly states: number,
  ) {}

  advance(slice: Slice): boolean {
    while (slice.millisecondsLeft > 0) {
      const step = this.work.next();
      if (!step.done) continue;
      this.result = step.value;
      return true;
    }
    return false;
  }
}
