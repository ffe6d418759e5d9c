// What the page asks of a worker, and what that answers.

import type { Completion } from "../editor/completion.js";
import type { Place } from "../editor/places.js";
import type { CheckResult, Diagnostic, Progress } from "../index.js";
import type { PageData } from "../report/page/data.js";
import type { Draft } from "./draft.js";

export type Request = { readonly draft: Draft } & (
  | { readonly kind: "read" | "check" | "stats" }
  /** Shows the results that a check had when it was stopped. */
  | { readonly kind: "stopped"; readonly results: readonly CheckResult[] }
  | { readonly kind: "simulate"; readonly walk: Walk }
  | { readonly kind: "explain" | "complete"; readonly place: Place }
);

/** A run of the simulator. A condition may narrow the initial state, and the steps that are listed. */
export interface Walk {
  readonly initially: string;
  /** It begins with so many steps of the trace of a result. */
  readonly start?: { readonly result: CheckResult; readonly length: number };
  readonly path: readonly { readonly only: string; readonly choice: number }[];
  readonly only: string;
}

export interface Choice {
  readonly move: string;
  readonly effect: string;
  readonly isFault: boolean;
}

export interface Reply {
  readonly errors?: readonly Diagnostic[];
  readonly warnings?: readonly Diagnostic[];
  readonly page?: PageData;
  /** Of a reading: the box of properties as a `.ltl` file. */
  readonly propertyFile?: string;
  /** Of the simulator: the steps from its last state, and whether there are more. */
  readonly choices?: readonly Choice[];
  readonly hasMore?: boolean;
  /** Of the name at a place. */
  readonly symbol?: { readonly descriptions: readonly string[]; readonly declaration: Place };
  readonly completions?: readonly Completion[];
}

/** What comes before the reply. */
export type News = { readonly progress: Progress } | { readonly result: CheckResult };

export type Message = News | { readonly reply: Reply };
