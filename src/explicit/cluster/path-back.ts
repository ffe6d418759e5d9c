import { vectorOperations } from "../store/vectors.js";
import { GO_ON, Halted, type Rounds } from "./rounds.js";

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

// The words of a parcel.
const HALT = 0;
const HAS_MORE = 1;
const RECORD = 2;

/**
 * The records on a way from the node of level 0 to a `target` that one of the first `levelCount`
 * levels leads to, without the target. There are no parent pointers: each level is searched again.
 * Throws `Halted` if it is interrupted.
 */
export async function pathBack(
  rounds: Rounds,
  part: GraphPart,
  levels: Levels,
  levelCount: number,
  target: Int32Array,
): Promise<Int32Array[]> {
  const { equal } = vectorOperations(part.width);
  const { communicator } = rounds;

  function predecessorIn(first: number, end: number, wanted: Int32Array): Int32Array | undefined {
    for (let position = first; position < end; position++) {
      const node = levels.nodeAt(position);
      for (let i = part.expand(node) - 1; i >= 0; i--)
        if (equal(wanted, 0, part.successors, i * part.width)) return part.recordOf(node);
    }
    return undefined;
  }

  const way: Int32Array[] = [];
  for (let level = levelCount - 1; level >= 0; level--) {
    for (let first = levels.ends[level - 1] ?? 0; ; first += rounds.quota) {
      const end = Math.min(first + rounds.quota, levels.ends[level]);
      const record = predecessorIn(first, end, way.at(-1) ?? target) ?? [];
      const own = Int32Array.from([
        await rounds.watcher.interruption(),
        Number(end < levels.ends[level]),
        ...record,
      ]);
      const parcels = await communicator.exchange(
        new Array<Int32Array>(communicator.size).fill(own),
      );
      const halted = parcels.find((parcel) => parcel[HALT] !== GO_ON);
      if (halted) throw new Halted(halted[HALT]);
      const found = parcels.find(({ length }) => length > RECORD);
      if (found) way.push(found.slice(RECORD));
      if (found || !parcels.some((parcel) => parcel[HAS_MORE])) break;
    }
  }
  return way.reverse();
}
