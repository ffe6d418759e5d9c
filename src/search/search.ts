/** A search that can be paused, so that its caller can watch limits and show progress. */
export interface Search {
  readonly states: number;
  readonly transitions: number;
  readonly depth: number;
  /** Works until the slice is over or the search is. Gives true in the latter case. */
  advance(slice: Slice): boolean;
}

/** Reading the clock costs about as much as expanding a state. */
const CALLS_PER_CLOCK_READING = 64;

/** A stretch of work, bounded by time and by the number of states found. */
export class Slice {
  private readonly deadline: number;
  private calls = 0;

  constructor(
    milliseconds: number = Infinity,
    private readonly maxStates: number = Infinity,
  ) {
    this.deadline = performance.now() + milliseconds;
  }

  isOver(states: number): boolean {
    if (states > this.maxStates) return true;
    return ++this.calls % CALLS_PER_CLOCK_READING === 0 && performance.now() > this.deadline;
  }
}
