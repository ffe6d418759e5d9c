import type { Counts } from "../../interfaces/engine.js";

const NAMES = ["transitions", "deadlocks", "faults"] as const;

/** What is absent has not been counted. */
export type Tally = Partial<Record<(typeof NAMES)[number], bigint>>;

/** Of a search that has found so many states. */
export function factsOf(states: bigint): Counts["facts"] {
  return {
    states: Number(states),
    exactStates: `${states}`,
    transitions: NaN,
    reduced: false,
    store: "bdd",
    threads: 1,
  };
}

export function countsOf(
  tally: Tally,
  facts: Counts["facts"],
): Pick<Counts, "facts" | "deadlocks" | "faults" | "exact"> {
  const [transitions, deadlocks, faults] = NAMES.map((name) => Number(tally[name]));
  const large = NAMES.filter((name) => (tally[name] ?? 0) > Number.MAX_SAFE_INTEGER);
  const exact =
    large.length > 0
      ? Object.fromEntries(large.map((name) => [name, `${tally[name]}`]))
      : undefined;
  return { facts: { ...facts, transitions }, deadlocks, faults, exact };
}
