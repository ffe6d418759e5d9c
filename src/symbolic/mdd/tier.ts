import { groupedBy } from "../../util/arrays.js";
import type { Entry, Relation, Relations } from "./relations.js";
import type { Mdd } from "./table.js";

export interface Event {
  /** Of a digit above which it touches none. */
  readonly depth: number;
  readonly relation: Relation;
  /** Extends the relation to all steps from some states, which begin at a depth; it has those from `done`. Absent if all is known. */
  readonly learn?: (states: Mdd, done: Mdd, depth: number) => void;
}

/** The steps from one value of a tier's digit. */
export interface Row {
  /** What those that keep the value do to the digits below. */
  readonly staying: readonly Relation[];
  readonly leaving: readonly Entry[];
}

/** The events whose topmost digit is the same. */
export class Tier {
  /** Those whose relations may yet grow. */
  learners: readonly Event[];
  /** The entries of all the others, by the value that they start from. */
  private settled: Map<number, Entry[]> | undefined;
  /** The same, with those for one pair of values joined. */
  private joined: Entry[][] = [];
  /** By value. They hold while the learners have the relations in `learnt`. */
  private rows: Row[] = [];
  private learnt: readonly Relation[] = [];

  constructor(
    private readonly relations: Relations,
    private readonly depth: number,
    private readonly events: readonly Event[],
  ) {
    this.learners = events.filter(({ learn }) => learn);
  }

  rowOf(from: number): Row {
    if (this.learners.length > 0) this.refresh();
    return (this.rows[from] ??= this.newRow(from));
  }

  private refresh(): void {
    const { learners, learnt } = this;
    if (learners.every(({ learn, relation }, i) => learn && relation === learnt[i])) return;
    this.learners = learners.filter(({ learn }) => learn);
    if (this.learners.length < learners.length) [this.settled, this.joined] = [undefined, []];
    [this.learnt, this.rows] = [this.learners.map(({ relation }) => relation), []];
  }

  private newRow(from: number): Row {
    this.settled ??= groupedBy(
      this.entriesOf(this.events.filter(({ learn }) => !learn)),
      (entry) => entry.from,
    );
    const entries = [
      ...(this.joined[from] ??= this.join(this.settled.get(from) ?? [])),
      ...this.entriesOf(this.learners).filter((entry) => entry.from === from),
    ];
    return {
      staying: entries.filter(({ to }) => to === from).map(({ rest }) => rest),
      leaving: entries.filter(({ to }) => to !== from),
    };
  }

  private entriesOf(events: readonly Event[]): Entry[] {
    return events.flatMap(({ relation }) => this.relations.entriesOf(relation, this.depth));
  }

  private join(entries: readonly Entry[]): Entry[] {
    return [...groupedBy(entries, ({ to }) => to).values()].flatMap((alike) =>
      this.relations.joined(alike.map(({ rest }) => rest)).map((rest) => ({ ...alike[0], rest })),
    );
  }
}
