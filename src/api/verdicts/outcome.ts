import type { Discovery, Exploration } from "../../explicit/job/exploration.js";
import type { ReductionChoice } from "../../explicit/reduction/plan.js";
import type { Limited } from "../../host/within-limits.js";
import type { CheckResult } from "../../interfaces/results.js";

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds">;

export type Evidence = Pick<
  CheckResult,
  "verdict" | "reason" | "trace" | "shortest" | "starved" | "blocked" | "automaton"
>;

/** The one place that says "holds": only of a search that ran to its end and found nothing. */
export async function outcomeOf(
  {
    states,
    transitions,
    store,
    threads,
    ranks,
    coverage,
    cutShort,
    found,
    plan,
    whyNot,
  }: Exploration & ReductionChoice,
  examine: (found: Discovery) => Promise<Limited<Evidence>>,
): Promise<Outcome> {
  const facts = {
    states,
    transitions,
    store,
    threads,
    ranks,
    coverage,
    reduced: plan !== undefined,
    whyNotReduced: whyNot,
  };
  const { result: evidence, cutShort: reason } = found ? await examine(found) : { cutShort };
  if (evidence) return { ...evidence, ...facts };
  if (reason) return { verdict: "unknown", reason, ...facts, trace: null };
  return { verdict: "holds", ...facts, trace: null };
}
