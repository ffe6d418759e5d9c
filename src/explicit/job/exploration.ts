import type { Reason } from "../../interfaces/results.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";
import type { GoalSpace } from "../product/goal-space.js";
import type { Path } from "../search/graphs.js";

/** What a search has to say when it is over, whatever its algorithm and store. */
export interface Exploration {
  readonly states: number;
  readonly transitions: number;
  readonly counts: GoalSpace["counts"];
  /** Of a breadth-first search. */
  readonly levelWidths?: readonly number[];
  /** Why it proves nothing, if it has found nothing. */
  readonly cutShort?: Reason;
  readonly found?: Discovery;
  readonly store: "fast" | "compact" | "bitstate";
  readonly threads: number;
  readonly ranks?: readonly number[];
  /** Of a bitstate search: the estimated share of the states that it visited. */
  readonly coverage?: number;
}

/** Packed model states, and the claim's state beside each. */
export interface Discovery extends Path<Int32Array> {
  readonly claimStates?: readonly number[];
}

/** In a packed product the claim's state is one more word. */
export function* discoveryOfPacked(
  { nodes, loop }: Path<Int32Array>,
  width: number,
): Pausing<Discovery> {
  return {
    loop,
    nodes: yield* mapPausing(nodes, (node) => (node.length > width ? node.slice(0, width) : node)),
    claimStates: nodes.map((node) => node.at(width) ?? 0),
  };
}
