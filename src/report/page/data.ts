// What a report page holds. Its script, in src/page, makes the document from this.

import type { Outline, StatsReport, Trace, TraceState } from "../../index.js";
import type { Summary } from "../summary.js";

export interface PageData {
  readonly title: string;
  readonly tabs: readonly Tab[];
  /** Those that bear on a verdict. */
  readonly warnings?: readonly string[];
  /** One for each file. */
  readonly sources: readonly PageSource[];
  /** For each instance of the model, one for each process. */
  readonly diagrams: readonly (readonly Diagram[])[];
}

export type PageSource = Pick<Outline, "file" | "lines">;

export type Tab = ResultTab | StatsTab | ComparisonTab;

export interface ResultTab {
  readonly kind: "result";
  readonly summary: Summary;
  readonly instance: number;
  /** What tells its instance from the others, if there are any. */
  readonly parameters?: string;
  /** Of a property of the model. */
  readonly line?: number;
  readonly trace?: PageTrace;
  readonly automaton?: {
    readonly svg: string; /** Those that are too long for the drawing, which has their numbers from 1. */
    readonly labels: readonly string[];
    readonly active?: readonly (readonly number[])[];
  };
}

/** A trace whose states hold only what has changed, which keeps a long one small enough to mail. */
export interface PageTrace extends Omit<Trace, "states"> {
  readonly names: readonly string[];
  readonly changes: readonly (readonly (readonly [name: number, value: TraceState[string]])[])[];
  /** The buffered channels, which get lanes of their own. */
  readonly queues: readonly string[];
}

/** In the SVG a location has the id `at-NAME`, and its edges `go-FROM-TO`. A large process has no SVG. */
export interface Diagram {
  readonly process: string;
  readonly svg?: string;
  readonly hasCommitted?: boolean;
}

export interface StatsTab {
  readonly kind: "stats";
  readonly name: string;
  readonly source: number;
  readonly isComplete: boolean;
  readonly figures: readonly (readonly [name: string, value: string])[];
  readonly notes: readonly string[];
  readonly levelWidths: readonly number[];
  readonly details?: StatsReport["details"];
}

/** A table with a bar in each row. */
export interface ComparisonTab {
  readonly kind: "comparison";
  readonly name: string;
  readonly caption: string;
  readonly columns: readonly string[];
  readonly rows: readonly {
    readonly name: string;
    readonly cells: readonly string[];
    readonly share: number;
    readonly notes: readonly string[];
  }[];
}

/** A model that comes with dve-check, and the text of its `.ltl` file. */
export interface Example {
  readonly name: string;
  readonly text: string;
  readonly properties?: string;
}
