// Which rows of a trace are listed: a filter leaves some out, and repeats are folded.

import { counted, grouped } from "../report/style.js";
import { repeatsIn } from "./repeats.js";
import type { Timeline } from "./timeline.js";

/** A row; or with a `fold`, all up to its `last`. */
export interface Entry {
  readonly row: number;
  readonly fold?: { readonly last: number; readonly text: string };
}

export interface Filter {
  readonly label: string;
  readonly keeps: (row: number) => boolean;
}

export function filtersOf(timeline: Timeline): Filter[] {
  const { steps, names } = timeline.trace;
  const moversOf = (row: number): string[] => {
    const { process, transitions = [] } = timeline.stepAt(row) ?? {};
    return process === undefined ? transitions.map((each) => each.process) : [process];
  };
  const processes = new Set(steps.flatMap((_, i) => [...moversOf(i), ...moversOf(i + 1)]));
  const located = new Set(
    steps.flatMap(({ transitions }) => transitions.map((each) => each.process)),
  );
  const changing = new Set(steps.flatMap((_, i) => timeline.changedBy(i + 1)));
  return [
    { label: "All steps", keeps: () => true },
    ...[...processes].sort().map((name): Filter => ({
      label: `Steps of ${name}`,
      keeps: (row) => moversOf(row).includes(name),
    })),
    ...names.flatMap((name, i): Filter[] =>
      changing.has(i) && !located.has(name)
        ? [{ label: `Changes of ${name}`, keeps: (row) => timeline.changedBy(row).includes(i) }]
        : [],
    ),
  ];
}

export class Listing {
  entries: readonly Entry[] = [];
  /** The first rows of the folds that the reader has opened. */
  private readonly opened = new Set<number>();
  private kept: readonly number[] = [];
  private folds = false;

  constructor(private readonly timeline: Timeline) {}

  /** The first row, the last and the start of a loop are always listed. */
  arrange({ keeps }: Filter, folds: boolean): void {
    const { end } = this.timeline;
    this.kept = Array.from({ length: end + 1 }, (_, row) => row).filter(
      (row) => this.isLandmark(row) || keeps(row),
    );
    this.folds = folds;
    this.opened.clear();
    this.fold();
  }

  has(row: number): boolean {
    return this.kept.includes(row);
  }

  /** Of the entry that has the row, or else of the last before it. */
  positionOf(row: number): number {
    return this.entries.findLastIndex((entry) => entry.row <= row);
  }

  /** Opens the fold that a row is in. Says whether there was one. */
  unfold(row: number): boolean {
    const entry = this.entries[this.positionOf(row)];
    if (!entry.fold) return false;
    this.opened.add(entry.row);
    this.fold();
    return true;
  }

  /** The listed row that is so many away; folds are passed over. */
  beside(row: number, distance: number): number {
    const rows = this.entries.flatMap((entry) => (entry.fold ? [] : entry.row));
    return rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(row) + distance))];
  }

  /** Those that the filter keeps, folded or not, which have a text as whole words; or else as parts of words, but never of numbers. */
  matching(text: string): number[] {
    const pattern = (text.match(/\w+|\S/g) ?? [])
      .map((each) => each.replace(/\W/, "\\$&"))
      .join("\\s*");
    const rowsWith = (letter: RegExp): number[] => {
      const [first, last] = [0, -1].map((end) => letter.test(text.trim().at(end) ?? ""));
      const wanted = new RegExp(
        `${first ? `(?<!${letter.source})` : ""}${pattern}${last ? `(?!${letter.source})` : ""}`,
        "i",
      );
      return this.kept.filter((row) => wanted.test(this.timeline.textOf(row)));
    };
    const whole = rowsWith(/\w/);
    return whole.length > 0 ? whole : rowsWith(/\d/);
  }

  private isLandmark(row: number): boolean {
    return row === 0 || row === this.timeline.end || row === this.timeline.focus;
  }

  private fold(): void {
    const { kept, timeline } = this;
    const keyOf = (row: number): string | undefined => {
      const step = this.isLandmark(row) ? undefined : timeline.stepAt(row);
      if (!step) return undefined;
      return step.transitions.length === 0
        ? `${step.process} ${step.rule?.line} ${timeline.changedBy(row).join()}`
        : step.transitions
            .map(({ process, from, to, line }) => `${process} ${from} ${to} ${line}`)
            .join();
    };
    const entries: (Entry | undefined)[] = kept.map((row) => ({ row }));
    for (const { start, period, times } of this.folds ? repeatsIn(kept.map(keyOf)) : []) {
      const [first, end] = [start + period, start + (times - 1) * period];
      if (this.opened.has(kept[first])) continue;
      const text = `steps ${grouped(kept[first])} to ${grouped(kept[end - 1])}: the ${period === 1 ? "step" : counted(period, "step")} before, ${grouped(times - 2)} more times`;
      entries.fill(undefined, first, end)[first] = {
        row: kept[first],
        fold: { last: kept[end - 1], text },
      };
    }
    this.entries = entries.filter((entry) => entry !== undefined);
  }
}
