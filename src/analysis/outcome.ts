import type { Model } from "../dve/model.js";
import type { Search } from "../search/search.js";
import type { Finding } from "./findings.js";
import type { CheckResult, Reason } from "./results.js";
import { traceOf, type Run } from "./trace.js";

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds" | "reduced">;

export interface Evidence {
  readonly run: Run;
  readonly finding: Finding;
}

/** The one place that says "holds": only a search that ran to its end and found nothing. */
export function outcomeOf(
  model: Model,
  search: Search,
  cutShort: Reason | undefined,
  evidence?: Evidence,
): Outcome {
  const counts = { states: search.states, transitions: search.transitions };
  if (evidence) return { ...evidence.finding, ...counts, trace: traceOf(model, evidence.run) };
  if (cutShort) return { verdict: "unknown", reason: cutShort, ...counts, trace: null };
  return { verdict: "holds", ...counts, trace: null };
}
