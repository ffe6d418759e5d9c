// Questions about diagrams that make no node. They speak of levels, and not of variables.

import { FALSE, TRUE, type Bdd, type NodeTable } from "./node-table.js";

/** Visits each node of some diagrams once. */
export class Traversal {
  /** For each node, the number of the latest traversal that has met it. */
  private visits = new Int32Array(0);
  private number = 0;

  constructor(private readonly nodes: NodeTable) {}

  /** Without the terminal. */
  size(roots: Iterable<Bdd>): number {
    let size = 0;
    this.forEachLevel(roots, () => size++);
    return size;
  }

  /** The levels that a function depends on, from the top. */
  support(f: Bdd): number[] {
    const levels = new Set<number>();
    this.forEachLevel([f], (level) => levels.add(level));
    return [...levels].sort((a, b) => a - b);
  }

  private forEachLevel(roots: Iterable<Bdd>, visit: (level: number) => void): void {
    const { nodes } = this;
    if (this.visits.length < nodes.capacity) this.visits = new Int32Array(nodes.capacity);
    const [visits, number] = [this.visits, ++this.number];
    visits[0] = number;
    for (const stack = [...roots]; stack.length > 0;) {
      const f = stack.pop() as Bdd;
      if (visits[f >> 1] === number) continue;
      visits[f >> 1] = number;
      const level = nodes.level(f);
      visit(level);
      stack.push(nodes.low(f, level), nodes.high(f, level));
    }
  }
}

/** The assignments to some levels, given from the top, that make `f` true. It may depend on no other. */
export function countAssignments(nodes: NodeTable, f: Bdd, levels: readonly number[]): bigint {
  const heights = new Map(levels.map((level, i) => [level, BigInt(levels.length - i)]));
  // Unlike a `Map`, an array holds more than 2^24 entries.
  const known = new Array<bigint | undefined>(nodes.capacity);

  /** Over the lowest `height` levels. */
  function count(g: Bdd, height: bigint): bigint {
    if (g <= TRUE) return BigInt(g) << height;
    const level = nodes.level(g);
    const own = heights.get(level);
    if (own === undefined) throw new Error("a function depends on a variable that is not counted");
    const regular = g & ~1;
    const found = (known[g >> 1] ??=
      count(nodes.low(regular, level), own - 1n) + count(nodes.high(regular, level), own - 1n));
    return (g === regular ? found : (1n << own) - found) << (height - own);
  }
  return count(f, BigInt(levels.length));
}

/** A path to `TRUE` as levels and their values, which takes the preferred value wherever it can. */
export function pathIn(
  nodes: NodeTable,
  f: Bdd,
  prefersHigh: (level: number) => boolean,
): [level: number, value: boolean][] {
  const path: [number, boolean][] = [];
  while (f > TRUE) {
    const level = nodes.level(f);
    const [low, high] = [nodes.low(f, level), nodes.high(f, level)];
    const value = prefersHigh(level) ? high !== FALSE : low === FALSE;
    path.push([level, value]);
    f = value ? high : low;
  }
  return path;
}
