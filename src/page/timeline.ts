import type { TraceState, TraceStep } from "../index.js";
import type { PageTrace } from "../report/page/data.js";
import { changes, costOf } from "../report/state-text.js";
import type { Failure } from "../report/summary.js";

/** A trace as rows: row 0 is the initial state, and row `n` is step `n` with the state after it. A failure may have a last row of its own. */
export class Timeline {
  /** That of the last step. */
  readonly last: number;
  readonly end: number;
  /** For each row, those of the variables that it changes. */
  private readonly changed: readonly (readonly number[])[];
  private readonly values: TraceState[string][][] = [];
  /** The row that receives what a row sends to a buffered channel, and the other way round. */
  private readonly partners = new Map<number, number>();

  constructor(
    readonly trace: PageTrace,
    readonly failure?: Failure,
  ) {
    this.last = trace.steps.length;
    this.end = this.last + Number(failure !== undefined && !trace.signals);
    for (const each of trace.changes) {
      const values = this.values.at(-1)?.slice() ?? [];
      for (const [name, value] of each) values[name] = value;
      this.values.push(values);
    }
    const differsAtEnd = (name: number): boolean =>
      JSON.stringify(this.valueAt(this.last, name)) !==
      JSON.stringify(this.valueAt(this.last - 1, name));
    const closing = trace.loop === null ? [] : [...trace.names.keys()].filter(differsAtEnd);
    this.changed = [
      [],
      ...trace.changes.slice(1).map((each) => each.map(([name]) => name)),
      closing,
    ];
    for (const queue of trace.queues) this.pairMessagesOf(queue);
  }

  /** Where a reader should start: at the failure, or else at the loop. */
  get focus(): number {
    return this.trace.loop === null ? this.end : this.trace.loop + 1;
  }

  /** The index, in the trace, of the state that a row ends in. */
  indexOf(row: number): number {
    return row < this.values.length ? row : (this.trace.loop ?? this.last);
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

  changedBy(row: number): readonly number[] {
    return this.changed[row] ?? [];
  }

  /** In words, with its cost. */
  effectsOf(row: number): string[] {
    const step = this.stepTo(row);
    if (!step) return [];
    const [before, after] = [row - 1, row].map((at) =>
      Object.fromEntries(
        this.changedBy(row).map((name) => [this.trace.names[name], this.valueAt(at, name)]),
      ),
    );
    return [...changes(before, after, this.trace.signals), ...costOf(step)];
  }

  partnerOf(row: number): number | undefined {
    return this.partners.get(row);
  }

  isFailure(row: number): boolean {
    return this.failure !== undefined && row === this.end;
  }

  isInLoop(row: number): boolean {
    return this.trace.loop !== null && row > this.trace.loop;
  }

  /** A channel starts empty, and keeps the order of its messages. */
  private pairMessagesOf(queue: string): void {
    const rowsOf = (side: string): number[] =>
      this.trace.steps.flatMap(({ channel, transitions }, i) =>
        channel === queue && transitions[0].sync === side ? i + 1 : [],
      );
    const sends = rowsOf("send");
    for (const [i, row] of rowsOf("receive").entries())
      this.partners.set(row, sends[i]).set(sends[i], row);
  }
}
