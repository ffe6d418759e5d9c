import { groupedBy } from "../../util/arrays.js";
import { EMPTY, type Matrix, type MatrixTable } from "./matrices.js";
import type { Bdd } from "./node-table.js";

export interface Event {
  /** The first level of the topmost variable that it touches, and the number of that variable's bits. */
  readonly level: number;
  readonly bitCount: number;
  readonly matrix: Matrix;
  /** Extends the matrix to all steps from some states, which are given without the bits above the level. */
  readonly learn?: (states: Bdd) => void;
}

/** The steps from one value of a tier's variable: the value that each leads to, and what it does to the bits below. */
export type Row = readonly { readonly to: number; readonly rest: Matrix }[];

/** The further bits of a wider variable count as lying below. */
const MOST_BITS = 8;

/** The events whose topmost variable is the same. */
export class Tier {
  readonly level: number;
  /** So many values has the variable. */
  readonly size: number;
  /** Those whose matrices may yet grow. */
  learners: readonly Event[];
  /** By value, the row of all the other events. */
  private settled: Row[] = [];

  constructor(
    private readonly matrices: MatrixTable,
    private readonly events: readonly Event[],
  ) {
    this.level = events[0].level;
    this.size = 2 ** Math.min(events[0].bitCount, MOST_BITS);
    this.learners = events.filter(({ learn }) => learn);
  }

  /** The steps that keep the value come first. */
  rowOf(from: number): Row {
    if (this.learners.some(({ learn }) => !learn))
      [this.learners, this.settled] = [this.learners.filter(({ learn }) => learn), []];
    const settled = (this.settled[from] ??= this.joined(
      this.rowIn(
        this.events.filter(({ learn }) => !learn),
        from,
      ),
    ));
    return this.learners.length === 0 ? settled : this.rowIn(this.learners, from, settled);
  }

  private rowIn(events: readonly Event[], from: number, others: Row = []): Row {
    const row = [...others];
    const descend = (rest: Matrix, level: number, bit: number, to: number): void => {
      if (rest === EMPTY) return;
      if (bit === 0) return void (to === from ? row.unshift({ to, rest }) : row.push({ to, rest }));
      const old = from & bit ? 1 : 0;
      descend(this.matrices.entry(rest, level, old, 0), level + 2, bit >> 1, to);
      descend(this.matrices.entry(rest, level, old, 1), level + 2, bit >> 1, to + bit);
    };
    for (const { matrix } of events) descend(matrix, this.level, this.size >> 1, 0);
    return row;
  }

  private joined(row: Row): Row {
    return [...groupedBy(row, ({ to }) => to)].flatMap(([to, steps]) =>
      this.matrices.joined(steps.map(({ rest }) => rest)).map((rest) => ({ to, rest })),
    );
  }
}
