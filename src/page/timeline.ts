import type { Trace, TraceState, TraceStep } from "../index.js";
import type { PageTrace } from "../report/page/data.js";
import { presentationOf } from "../report/presentation.js";
import { costOf, movesOf, valueText, without } from "../report/state-text.js";
import type { Failure } from "../report/summary.js";

export function wholeTraceOf(trace: PageTrace): Trace {
  const timeline = new Timeline(trace, undefined);
  return { ...trace, states: trace.changes.map((_, row) => timeline.stateAt(row)) };
}

/**
 * A trace as rows: row `n` has the state after `n` steps. In a chart it also has the step that leads
 * there, and a failure has a last row of its own. In a table it is a column, with the step that leaves it.
 */
export class Timeline {
  /** That of the last step. */
  readonly last: number;
  readonly end: number;
  readonly isTable: boolean;
  /** For each row, those of the variables that it changes. */
  private readonly changed: readonly (readonly number[])[];
  private readonly values: TraceState[string][][] = [];
  /** The row that receives what a row sends to a buffered channel, and the other way round. */
  private readonly partners = new Map<number, number>();

  constructor(
    readonly trace: PageTrace,
    readonly failure: Failure | undefined,
  ) {
    this.isTable = presentationOf(trace).chart === "table of signals";
    this.last = trace.steps.length;
    this.end = this.last + Number(failure !== undefined && !this.isTable);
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
    return this.trace.loop === null ? this.end : this.trace.loop + Number(!this.isTable);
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

  /** The one that is shown there. */
  stepAt(row: number): TraceStep | undefined {
    return this.stepTo(row + Number(this.isTable));
  }

  /** All that a search for a row looks at. */
  textOf(row: number): string {
    const { atoms = [], definitions = [], calls } = this.trace;
    const step = this.stepAt(row);
    const changes = [...atoms, ...definitions].flatMap((each) => {
      const [before, now] = [Math.max(0, row - 1), row].map((at) => each.values[this.indexOf(at)]);
      return now === before || now === null
        ? []
        : `${"text" in each ? each.text : each.name} = ${valueText(now)}`;
    });
    const called = calls?.[(step?.call ?? 0) - 1]?.rule.text ?? [];
    return [step ? movesOf(step) : [], called, this.effectsOf(row), this.isTable ? changes : []]
      .flat()
      .join(", ");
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
    return [...presentationOf(this.trace).changes(before, after, step), ...costOf(step)];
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

  /** A channel starts empty. Of equal messages, the oldest is taken to go first. */
  private pairMessagesOf(queue: string): void {
    const name = this.trace.names.indexOf(queue);
    const waiting: { readonly row: number; readonly text: string }[] = [];
    this.trace.steps.forEach(({ channel, transitions, message = [] }, i) => {
      const isTaken = channel === queue && transitions.at(0)?.sync !== "send";
      const position = isTaken
        ? waiting.findIndex(({ text }) => text === JSON.stringify(message))
        : -1;
      for (const { row } of position >= 0 ? waiting.splice(position, 1) : [])
        this.partners.set(i + 1, row).set(row, i + 1);
      if (channel !== queue && !this.changedBy(i + 1).includes(name)) return;
      const [before, after] = [i, i + 1].map(
        (row) => this.valueAt(row, name) as TraceState[string][],
      );
      for (const each of without(after, isTaken ? without(before, [message]) : before))
        waiting.push({ row: i + 1, text: JSON.stringify(each) });
    });
  }
}
