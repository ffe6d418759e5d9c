import type { Discovery, Exploration } from "../engine/exploration.js";
import type { CheckResult } from "../results.js";
import type { ReductionChoice } from "./reduction-plan.js";

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds">;

type Evidence = Pick<
  CheckResult,
  "verdict" | "reason" | "trace" | "shortest" | "starved" | "automaton"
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
  examine: (found: Discovery) => Promise<Evidence>,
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
  if (found) return { ...(await examine(found)), ...facts };
  if (cutShort) return { verdict: "unknown", reason: cutShort, ...facts, trace: null };
  return { verdict: "holds", ...facts, trace: null };
}
