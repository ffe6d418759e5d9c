import type { Path } from "../../graphs/path.js";
import type { RawRun } from "../../interfaces/engine.js";
import { mapPausing, type Pausing } from "../../util/pausing.js";
import { unpack } from "../compiler/layout.js";
import type { Program } from "../compiler/program.js";

/** Packed model states, and the claim's state beside each. */
export interface Discovery extends Path<Int32Array> {
  readonly claimStates?: readonly number[];
}

export function* rawRunOf(found: Discovery, { model, layout, actions }: Program): Pausing<RawRun> {
  return {
    ...found,
    nodes: yield* mapPausing(found.nodes, (node) => unpack(model, layout, node)),
    steps: found.steps?.map((id) => actions[id]?.transitions),
  };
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
