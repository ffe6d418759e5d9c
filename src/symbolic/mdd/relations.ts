// Relations between states, as identity-reduced matrix diagrams (Miner, QEST 2004). A node has an
// entry for some pairs of a digit's old and new value. Where a path skips a digit, the digit keeps its
// value; so a relation has nodes only for the digits that it touches, and needs no list of them.
//
// They are few, and are never freed.

import { OutOfMemory } from "../../host/limits.js";
import { groupedBy } from "../../util/arrays.js";
import { FALSE, hashOf, TRUE, type Bdd, type NodeTable } from "../bdd/node-table.js";
import { depthsOf, MOST_VALUES, type Digit } from "./digits.js";
import { DEPTH, ENTRIES, LIMIT, SOURCES } from "./operation-kernel.js";
import type { MddTable } from "./table.js";

/** Where its node begins in the table's `relations`. */
export type Relation = number;

export const EMPTY: Relation = 0;
export const IDENTITY: Relation = 1;

/** What a relation does to a digit, and then to those below. */
export interface Entry {
  readonly from: number;
  readonly to: number;
  readonly rest: Relation;
}

const MOST_GROWTH = 2;
/** Two relations must make one exact number, as the key of a `Map`. */
const MOST_WORDS = 2 ** 26;

const pairOf = ({ from, to }: Entry): number => from * MOST_VALUES + to;

export class Relations {
  /** By the level of a bit. */
  private readonly depths: readonly number[];
  /** By the hash of its words. One whose place is taken has the next that is free. */
  private readonly nodes = new Map<number, Relation>();
  private end = IDENTITY + 1;

  constructor(
    private readonly table: MddTable,
    private readonly binary: NodeTable,
    private readonly digits: readonly Digit[],
  ) {
    this.depths = depthsOf(digits);
  }

  /** Of the first digit that it touches; or else the number of digits. */
  depthOf(relation: Relation): number {
    return relation > IDENTITY ? this.table.arrays.relations[relation + DEPTH] : this.digits.length;
  }

  /** For a digit that is not below its own. They are sorted by their pairs. */
  entriesOf(relation: Relation, depth: number): Entry[] {
    const entries: Entry[] = [];
    if (relation === EMPTY) return entries;
    const words = this.table.arrays.relations;
    if (this.depthOf(relation) === depth)
      for (let at = relation + ENTRIES; at < words[relation + LIMIT]; at += 3)
        entries.push({ from: words[at], to: words[at + 1], rest: words[at + 2] });
    else
      for (let value = 0; value < this.digits[depth].size; value++)
        entries.push({ from: value, to: value, rest: relation });
    return entries;
  }

  /** The function may have the next value of the `changed` bits only, which make whole digits. */
  ofBdd(steps: Bdd, changed: readonly number[] = []): Relation {
    const { binary, digits } = this;
    const depths = [...new Set(changed.map((bit) => this.depths[bit]))].sort((a, b) => a - b);
    const known = new Map<number, Relation>();
    const convert = (f: Bdd, passed: number): Relation => {
      if (f === TRUE && passed === depths.length) return IDENTITY;
      const key = f * (depths.length + 1) + passed;
      let relation = known.get(key);
      if (relation !== undefined) return relation;
      const own = f === TRUE ? Infinity : this.depths[binary.level(f) & ~1];
      const depth = Math.min(own, depths[passed] ?? Infinity);
      const { bits, size } = digits[depth];
      const isChanged = depth === depths[passed];
      const entries: Entry[] = [];
      const descend = (g: Bdd, bit: number, from: number, to: number): void => {
        if (g === FALSE || Math.max(from, to) << (bits.length - bit) >= size) return;
        if (bit === bits.length)
          return void entries.push({ from, to, rest: convert(g, passed + Number(isChanged)) });
        const level = bits[bit];
        for (let old = 0; old < 2; old++) {
          const rest = old ? binary.high(g, level) : binary.low(g, level);
          if (isChanged) {
            descend(binary.low(rest, level + 1), bit + 1, 2 * from + old, 2 * to);
            descend(binary.high(rest, level + 1), bit + 1, 2 * from + old, 2 * to + 1);
          } else descend(rest, bit + 1, 2 * from + old, 2 * to + old);
        }
      };
      descend(f, 0, 0, 0);
      known.set(key, (relation = this.node(depth, entries)));
      return relation;
    };
    return steps === FALSE ? EMPTY : convert(steps, 0);
  }

  /** By halves, which leaves the fewest nodes behind. */
  union(parts: readonly Relation[]): Relation {
    if (parts.length < 2) return parts[0] ?? EMPTY;
    const half = parts.length >> 1;
    return this.apply(this.union(parts.slice(0, half)), this.union(parts.slice(half)), (a, b) =>
      a === EMPTY || a === b ? b : b === EMPTY ? a : undefined,
    );
  }

  difference(one: Relation, other: Relation): Relation {
    return this.apply(one, other, (a, b) =>
      a === EMPTY || a === b ? EMPTY : b === EMPTY ? a : undefined,
    );
  }

  /** The same steps backwards. */
  transposed(relation: Relation): Relation {
    return this.mapped([relation], (entries) =>
      entries.map(({ from, to, rest }) => ({ from: to, to: from, rest })),
    )[0];
  }

  /** Without the entries that fail a test. */
  filtered(
    parts: readonly Relation[],
    passes: (depth: number, entry: Entry) => boolean,
  ): Relation[] {
    return this.mapped(parts, (entries, depth) => entries.filter((entry) => passes(depth, entry)));
  }

  /** The same steps in fewer relations. A union is not made if it is far larger than its parts. */
  joined(parts: readonly Relation[]): Relation[] {
    if (parts.length < 2) return [...parts];
    const unions = [EMPTY];
    let sizeOfParts = 0;
    for (const part of parts) {
      const size = this.sizeOf(part);
      const union = this.union([unions[unions.length - 1], part]);
      const isWorthIt = this.sizeOf(union) <= MOST_GROWTH * (sizeOfParts + size);
      if (isWorthIt) unions[unions.length - 1] = union;
      else unions.push(part);
      sizeOfParts = size + (isWorthIt ? sizeOfParts : 0);
    }
    return unions;
  }

  /**
   * The steps of all, for an image that passes each digit once. It serves no other end, since a pair
   * may have several entries: the first for the parts that begin further down.
   */
  sum(parts: readonly Relation[]): Relation {
    const byDepth = groupedBy(parts, (part) => this.depthOf(part));
    let sum = byDepth.get(this.digits.length)?.includes(IDENTITY) ? IDENTITY : EMPTY;
    byDepth.delete(this.digits.length);
    for (const [depth, alike] of [...byDepth].sort(([a], [b]) => b - a))
      sum = this.enter(
        depth,
        [sum, ...this.joined(alike)].flatMap((part) => this.entriesOf(part, depth)),
      );
    return sum;
  }

  /** With other entries in each node. */
  private mapped(
    parts: readonly Relation[],
    change: (entries: readonly Entry[], depth: number) => Entry[],
  ): Relation[] {
    const known = new Map([EMPTY, IDENTITY].map((each) => [each, each]));
    const map = (relation: Relation): Relation => {
      let result = known.get(relation);
      if (result !== undefined) return result;
      const depth = this.depthOf(relation);
      const entries = change(this.entriesOf(relation, depth), depth);
      result = this.node(
        depth,
        entries.map(({ from, to, rest }) => ({ from, to, rest: map(rest) })),
      );
      known.set(relation, result);
      return result;
    };
    return parts.map(map);
  }

  /** Entry by entry, down to where the result is plain. */
  private apply(
    one: Relation,
    other: Relation,
    plain: (a: Relation, b: Relation) => Relation | undefined,
  ): Relation {
    const known = new Map<number, Relation>();
    const { end } = this;
    const combine = (a: Relation, b: Relation): Relation => {
      let relation = plain(a, b) ?? known.get(a * end + b);
      if (relation !== undefined) return relation;
      const depth = Math.min(this.depthOf(a), this.depthOf(b));
      const [ofA, ofB] = [this.entriesOf(a, depth), this.entriesOf(b, depth)];
      const entries: Entry[] = [];
      for (let [i, j] = [0, 0]; i < ofA.length || j < ofB.length;) {
        const order =
          i === ofA.length ? 1 : j === ofB.length ? -1 : pairOf(ofA[i]) - pairOf(ofB[j]);
        const { from, to } = order <= 0 ? ofA[i] : ofB[j];
        const rest = combine(
          order <= 0 ? ofA[i++].rest : EMPTY,
          order >= 0 ? ofB[j++].rest : EMPTY,
        );
        entries.push({ from, to, rest });
      }
      known.set(a * end + b, (relation = this.node(depth, entries)));
      return relation;
    };
    return combine(one, other);
  }

  private sizeOf(relation: Relation): number {
    const words = this.table.arrays.relations;
    const all = new Set([EMPTY, IDENTITY, relation]);
    for (const node of all)
      if (node > IDENTITY)
        for (let at = node + ENTRIES; at < words[node + LIMIT]; at += 3) all.add(words[at + 2]);
    return all.size;
  }

  private node(depth: number, given: readonly Entry[]): Relation {
    const entries = given.filter(({ rest }) => rest !== EMPTY);
    if (entries.length === 0) return EMPTY;
    const [{ rest: first }] = entries;
    const keepsValue =
      entries.length === this.digits[depth].size &&
      entries.every(({ from, to, rest }) => from === to && rest === first);
    if (keepsValue) return first;
    const isSorted = entries.every((each, i) => i === 0 || pairOf(entries[i - 1]) < pairOf(each));
    return this.enter(depth, isSorted ? entries : entries.sort((a, b) => pairOf(a) - pairOf(b)));
  }

  /** Gives an equal node instead, if there is one. */
  private enter(depth: number, entries: readonly Entry[]): Relation {
    const { end: start, nodes } = this;
    const length = ENTRIES + 3 * entries.length;
    const words = this.table.reserveRelations(start + length);
    let [hash, sources, at] = [depth, 0, start + ENTRIES];
    for (const entry of entries) {
      words[at++] = entry.from;
      words[at++] = entry.to;
      words[at++] = entry.rest;
      sources |= 1 << entry.from;
      hash = hashOf(hash, pairOf(entry), entry.rest) >> 2;
    }
    words[start + DEPTH] = depth;
    words[start + SOURCES] = sources;
    words[start + LIMIT] = at;
    for (let other; (other = nodes.get(hash)) !== undefined; hash++) {
      let isEqual = words[other + DEPTH] === depth && words[other + LIMIT] === other + length;
      for (let i = ENTRIES; isEqual && i < length; i++)
        isEqual = words[other + i] === words[start + i];
      if (isEqual) return other;
    }
    if (at > MOST_WORDS) throw new OutOfMemory();
    nodes.set(hash, start);
    this.end = at;
    return start;
  }
}
