import type { Evidence } from "../../evidence/counterexample.js";
import type { Semantics } from "../../evidence/semantics.js";
import { interruptionOf, type ResourceLimits } from "../../host/limits.js";
import { buildTrace } from "../../host/within-limits.js";
import type { Answer, EngineOptions, InitialShare, RawRun } from "../../interfaces/engine.js";
import type { CheckResult } from "../../interfaces/results.js";
import type { SearchOptions } from "../../interfaces/search-options.js";
import type { Pausing } from "../../util/pausing.js";

export interface VerdictOptions extends EngineOptions {
  /** Describe the automaton of each property in its result, if it is small. */
  readonly showAutomaton?: boolean;
  /** For a formula that holds, find the atoms that do not matter. */
  readonly vacuity?: boolean;
}

export type Outcome = Omit<CheckResult, "kind" | "property" | "seconds" | "context">;

/** The one place that says "holds": only of a search that ran to its end and found nothing. */
export async function outcomeOf(
  { facts, run, cutShort }: Answer,
  examine: (run: RawRun) => Pausing<Evidence>,
  limits: ResourceLimits,
): Promise<Outcome> {
  const { result: evidence, cutShort: reason } = run
    ? await buildTrace(examine(run), limits)
    : { cutShort };
  if (evidence) return { ...evidence, ...facts };
  if (reason) return { verdict: "unknown", reason, ...facts, trace: null };
  return { verdict: "holds", ...facts, trace: null };
}

export function initialStatesOf(
  model: Semantics,
  share: InitialShare | undefined,
): Outcome["initialStates"] {
  return (
    share && {
      total: `${share.total}`,
      violating: `${share.violating}`,
      satisfying: model.describeState(share.satisfying),
    }
  );
}

/** Of a property whose automaton a signal has left unmade. */
export function interrupted({ signal, store = "fast" }: SearchOptions): Outcome {
  const facts = { states: 0, transitions: 0, store, threads: 1, reduced: false };
  return { verdict: "unknown", reason: interruptionOf(signal), ...facts, trace: null };
}
