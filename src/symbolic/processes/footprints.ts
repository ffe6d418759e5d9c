import type { SearchedSystem } from "../../interfaces/real-values.js";
import type { Action } from "../../model/actions.js";
import { dataFlowOf } from "../../model/data-flow.js";
import { partsOf } from "../../model/expression.js";
import { rangesOf } from "../../model/ranges.js";
import { slotsIn, slotsOf, slotsReadBy, unionOf } from "../../model/slots.js";

/** The slots that an action may use in a reachable state. */
export interface Footprint {
  readonly reads: readonly number[];
  readonly writes: readonly number[];
  /** Those that it may read in an index, each with the elements that it may choose among. */
  readonly indices: readonly (readonly [index: number, elements: readonly number[]])[];
}

/** Nothing for an action that the ranges rule out. */
export function footprintOf(
  { model, actions }: SearchedSystem,
  action: Action,
): Footprint | undefined {
  const flow = dataFlowOf(action, rangesOf(model, actions));
  if (!flow) return undefined;
  const locations = model.processes
    .filter(
      ({ locations }, i) =>
        action.transitions.some(({ process }) => process === i) ||
        (!action.isCommitted && locations.some((each) => each.isCommitted)),
    )
    .map(({ location }) => slotsOf(location));
  // The items of a message lie beyond the state.
  const inState = (1n << BigInt(model.initialStates[0].length)) - 1n;
  const bounds = rangesOf(model, actions).everywhere();
  const reads =
    inState & unionOf([flow.tested, ...locations, ...flow.stores.map((store) => store.reads)]);
  const writes = inState & unionOf(flow.stores.map(({ targets }) => targets));
  const parts = partsOf([
    ...action.conditions.flat(),
    ...action.updates.flatMap(({ target, value }) => [target, value]),
  ]);
  const indices = [...parts].flatMap((part) => {
    if (part.kind !== "place" || part.index.kind === "constant") return [];
    const elements = slotsIn(slotsOf(part.variable) & (reads | writes));
    return slotsIn(slotsReadBy([part.index], bounds) & reads).map(
      (index) => [index, elements] as const,
    );
  });
  return { reads: slotsIn(reads), writes: slotsIn(writes), indices };
}
