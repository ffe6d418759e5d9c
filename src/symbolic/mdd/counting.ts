// How many states pass each of some tests, in sum. It goes down the diagram one digit at a time, and
// counts the paths that lead to each pair of a node and what is left of a test. It makes no node.

import { collectsEagerly } from "../../host/machine.js";
import { groupedBy } from "../../util/arrays.js";
import { bitCount, lowestBit } from "../../util/bit-set.js";
import { EMPTY, IDENTITY, type Relation } from "./relations.js";
import type { Context } from "./saturation.js";
import { ALL, type Mdd } from "./table.js";

/** The number of paths to each node of one depth. */
type Paths = Map<Mdd, bigint>;

/** Of one depth. They lie on the heap, where a lack of memory would end the process. */
const MOST_PAIRS = 2 ** 22;
const PAIRS_IN_TESTS = 8;

/** Nothing, if there are too many pairs. */
export function countPassing(
  { table, digits, relations, counter }: Context,
  states: Mdd,
  tests: readonly Relation[],
  top: number,
): bigint | undefined {
  const waiting = groupedBy(
    tests.filter((test) => test !== EMPTY),
    (test) => relations.depthOf(test),
  );
  if (waiting.size === 0) return 0n;
  let room = 0;

  /** Adds the paths that go on by one digit, by what is then left of the test. */
  function descend(paths: Paths, test: Relation, depth: number, below: Map<Relation, Paths>): void {
    const { nodes } = table.arrays;
    const targets: Paths[] = [];
    let values = 0;
    for (const { from, rest } of relations.entriesOf(test, depth)) {
      below.set(rest, (targets[from] = below.get(rest) ?? new Map<Mdd, bigint>()));
      values |= 1 << from;
    }
    paths.forEach((count, f) => {
      if (room < 0) return;
      const mask = nodes[2 * f];
      for (let rest = mask & values; rest !== 0; rest &= rest - 1) {
        const value = lowestBit(rest);
        const child = nodes[2 * f + 1 + bitCount(mask & ~(-1 << value))];
        const known = targets[value].get(child);
        if (known === undefined) room--;
        targets[value].set(child, known === undefined ? count : known + count);
      }
    });
    counter.count(paths.size);
  }

  let untested: Paths = new Map([[states, 1n]]);
  let tested = new Map<Relation, Paths>();
  for (let depth = top; depth < digits.length; depth++) {
    const [below, plain] = [new Map<Relation, Paths>(), new Map<Relation, Paths>()];
    room = collectsEagerly() ? PAIRS_IN_TESTS : MOST_PAIRS;
    for (const [test, paths] of tested) if (paths.size > 0) descend(paths, test, depth, below);
    for (const test of waiting.get(depth) ?? []) descend(untested, test, depth, below);
    descend(untested, IDENTITY, depth, plain);
    if (room < 0) return undefined;
    [tested, untested] = [below, plain.get(IDENTITY) as Paths];
  }
  const passedByAll = BigInt(waiting.get(digits.length)?.length ?? 0);
  return (tested.get(IDENTITY)?.get(ALL) ?? 0n) + passedByAll * (untested.get(ALL) ?? 0n);
}
