import type { Path } from "../../graphs/path.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";

/** Packed model states, and the claim's state beside each. */
export interface Discovery extends Path<Int32Array> {
  readonly claimStates?: readonly number[];
  /** Whether the search for a shorter one ran to its end. */
  readonly isShortened?: boolean;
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
