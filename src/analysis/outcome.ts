import type { Model } from "../dve/model.js";
import type { Exploration } from "./exploration.js";
import type { Finding } from "./findings.js";
import type { CheckResult } from "./results.js";
import { traceOf, type Run } from "./trace.js";

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds" | "reduced">;

export interface Evidence {
  readonly run: Run;
  readonly finding: Finding;
}

/** The one place that says "holds": only of a search that ran to its end and found nothing. */
export function outcomeOf(
  model: Model,
  { states, transitions, store, threads, coverage, cutShort, found }: Exploration,
  examine: (found: NonNullable<Exploration["found"]>) => Evidence,
): Outcome {
  const facts = { states, transitions, store, threads, coverage };
  if (found) {
    const { run, finding } = examine(found);
    return { ...finding, ...facts, trace: traceOf(model, run) };
  }
  if (cutShort) return { verdict: "unknown", reason: cutShort, ...facts, trace: null };
  return { verdict: "holds", ...facts, trace: null };
}
