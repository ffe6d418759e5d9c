// The same set as a binary and as a multi-valued diagram. Results are cached with the binary ones.

import { bitCount } from "../../util/bit-set.js";
import { asOperand, MISSING, tagOf } from "../bdd/cache-kernel.js";
import { FALSE, TRUE, type Bdd, type NodeTable } from "../bdd/node-table.js";
import type { Digit } from "./digits.js";
import { ALL, NONE, type Mdd, type MddTable } from "./table.js";

const [TO_MDD, TO_BDD] = [tagOf("toMdd"), tagOf("toBdd")];

export class Conversion {
  constructor(
    private readonly nodes: NodeTable,
    private readonly table: MddTable,
    private readonly digits: readonly Digit[],
  ) {}

  /** The function may depend only on the digits from that depth on. Codes beyond the size of a digit are dropped. */
  toMdd(f: Bdd, depth: number): Mdd {
    if (f === FALSE) return NONE;
    if (depth === this.digits.length) {
      if (f !== TRUE) throw new Error("a set depends on a bit that is no part of a state");
      return ALL;
    }
    const { nodes, table } = this;
    const known = nodes.cache.get(TO_MDD | f, 0, asOperand(depth));
    if (known !== MISSING) return ~known - 1;
    const { size } = this.digits[depth];
    const children = table.pushEmpty(size);
    this.split(f, depth, 0, 0, children);
    table.roots.length = children;
    return this.note(f, depth, table.pack(children, size));
  }

  /** The result is not yet a root. */
  toBdd(f: Mdd, depth: number): Bdd {
    if (f === NONE || f === ALL) return f === NONE ? FALSE : TRUE;
    const { nodes } = this;
    const known = nodes.cache.get(TO_BDD, 0, asOperand(f));
    if (known !== MISSING) return known;
    const result = this.join(2 * f + 1, this.table.arrays.nodes[2 * f], depth, 0);
    return nodes.kernel.remember(TO_BDD, 0, asOperand(f), result);
  }

  /** Caches that two diagrams are the same set. The entry is negative, since it is no edge, and is never `MISSING`. */
  note(f: Bdd, depth: number, same: Mdd): Mdd {
    this.nodes.kernel.remember(TO_MDD | f, 0, asOperand(depth), ~(same + 1));
    return same;
  }

  /** Puts the children for the values that begin with so many bits among the roots. */
  private split(f: Bdd, depth: number, passed: number, prefix: number, children: number): void {
    const { bits, size } = this.digits[depth];
    if (f === FALSE || prefix << (bits.length - passed) >= size) return;
    if (passed === bits.length) {
      const child = this.toMdd(f, depth + 1);
      this.table.roots.items[children + prefix] = child;
      return;
    }
    this.split(this.nodes.low(f, bits[passed]), depth, passed + 1, 2 * prefix, children);
    this.split(this.nodes.high(f, bits[passed]), depth, passed + 1, 2 * prefix + 1, children);
  }

  /** Of the children from some word of a node on. The mask has their values in the bits that are left. */
  private join(word: number, mask: number, depth: number, passed: number): Bdd {
    const { bits } = this.digits[depth];
    if (mask === 0) return FALSE;
    if (passed === bits.length) return this.toBdd(this.table.arrays.nodes[word], depth + 1);
    const { nodes } = this;
    const half = 1 << (bits.length - passed - 1);
    const lower = mask & ((1 << half) - 1);
    nodes.roots.push(this.join(word, lower, depth, passed + 1));
    const high = this.join(word + bitCount(lower), mask >>> half, depth, passed + 1);
    return nodes.make(bits[passed], nodes.roots.pop(), high);
  }
}
