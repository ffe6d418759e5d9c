import type { Discovery, Exploration } from "../engine/exploration.js";
import type { CheckResult } from "../results.js";

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds" | "reduced">;

type Evidence = Pick<
  CheckResult,
  "verdict" | "reason" | "trace" | "shortest" | "starved" | "automaton"
>;

/** The one place that says "holds": only of a search that ran to its end and found nothing. */
export async function outcomeOf(
  { states, transitions, store, threads, ranks, coverage, cutShort, found }: Exploration,
  examine: (found: Discovery) => Promise<Evidence>,
): Promise<Outcome> {
  const facts = { states, transitions, store, threads, ranks, coverage };
  if (found) return { ...(await examine(found)), ...facts };
  if (cutShort) return { verdict: "unknown", reason: cutShort, ...facts, trace: null };
  return { verdict: "holds", ...facts, trace: null };
}
