// What the page asks of a worker, and what that answers.

import type { Diagnostic, Progress } from "../index.js";
import type { PageData } from "../report/page/data.js";
import type { Draft } from "./draft.js";

export type Request = { readonly draft: Draft } & (
  { readonly kind: "read" | "check" | "stats" } | { readonly kind: "simulate"; readonly walk: Walk }
);

/** A run of the simulator. A condition may narrow the initial state, and the steps that are listed. */
export interface Walk {
  readonly initially: string;
  readonly path: readonly { readonly only: string; readonly choice: number }[];
  readonly only: string;
}

export interface Choice {
  readonly move: string;
  readonly effect: string;
  readonly isFault: boolean;
}

export interface Reply {
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
  readonly page?: PageData;
  /** Of the simulator: the steps from its last state, and whether there are more. */
  readonly choices?: readonly Choice[];
  readonly hasMore?: boolean;
}

export type Message = { readonly progress: Progress } | { readonly reply: Reply };
