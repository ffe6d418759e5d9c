import type { TraceState, TraceStep } from "../index.js";
import type { PageTrace } from "../report/page/data.js";

/** A trace as rows: row 0 is the initial state, and row `n` is step `n` with the state after it. */
export class Timeline {
  readonly last: number;
  private readonly values: TraceState[string][][] = [];

  constructor(readonly trace: PageTrace) {
    this.last = trace.steps.length;
    for (const changes of trace.changes) {
      const values = this.values.at(-1)?.slice() ?? [];
      for (const [name, value] of changes) values[name] = value;
      this.values.push(values);
    }
  }

  /** The index, in the trace, of the state that a row ends in. */
  indexOf(row: number): number {
    return row < this.values.length ? row : (this.trace.loop ?? 0);
  }

  stateAt(row: number): TraceState {
    const values = this.values[this.indexOf(row)];
    return Object.fromEntries(this.trace.names.map((name, i) => [name, values[i]]));
  }

  valueAt(row: number, name: number): TraceState[string] {
    return this.values[this.indexOf(row)][name];
  }

  stepTo(row: number): TraceStep | undefined {
    return row > 0 ? this.trace.steps[row - 1] : undefined;
  }

  isInLoop(row: number): boolean {
    return this.trace.loop !== null && row > this.trace.loop;
  }

  /** The last step of a loop is followed by its first. */
  after(row: number): number {
    return row < this.last ? row + 1 : (this.trace.loop ?? row - 1) + 1;
  }
}
