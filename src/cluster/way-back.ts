import { vectorOperations } from "../store/vectors.js";
import type { Communicator } from "./communicator.js";

/** One rank's nodes of a graph. Between ranks a node is known by its record, of `width` words. */
export interface GraphPart {
  readonly width: number;
  /** Records end to end, made by `expand`. */
  readonly successors: Int32Array;
  /** Gives the number of successors, or a negative number at a goal. */
  expand(node: number): number;
  recordOf(node: number): Int32Array;
}

/** One rank's nodes in the order of a breadth-first search. A node may come again in a later level. */
export interface Levels {
  /** The position after the last one of each level; every rank has as many. */
  readonly ends: readonly number[];
  nodeAt(position: number): number;
}

/**
 * The records on a way from the node of level 0 to a `target` that one of the first `levelCount`
 * levels leads to, without the target. There are no parent pointers: each level is searched again.
 */
export async function wayBack(
  communicator: Communicator,
  part: GraphPart,
  levels: Levels,
  levelCount: number,
  target: Int32Array,
): Promise<Int32Array[]> {
  const { equal } = vectorOperations(part.width);
  function predecessorIn(level: number, wanted: Int32Array): Int32Array | undefined {
    for (let position = levels.ends[level - 1] ?? 0; position < levels.ends[level]; position++) {
      const node = levels.nodeAt(position);
      for (let i = part.expand(node) - 1; i >= 0; i--)
        if (equal(wanted, 0, part.successors, i * part.width)) return part.recordOf(node);
    }
    return undefined;
  }

  const way: Int32Array[] = [];
  for (let level = levelCount - 1; level >= 0; level--) {
    const own = predecessorIn(level, way.at(-1) ?? target) ?? new Int32Array(0);
    const found = (
      await communicator.exchange(new Array<Int32Array>(communicator.size).fill(own))
    ).find(({ length }) => length > 0);
    if (found) way.push(found.slice());
  }
  return way.reverse();
}
