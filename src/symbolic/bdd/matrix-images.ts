// Single steps of relations that are matrices.

import { groupedBy } from "../../util/arrays.js";
import { EMPTY, IDENTITY, type Matrix, type MatrixTable } from "./matrices.js";
import type { NodeSpace } from "./node-space.js";
import { FALSE, TRUE, type Bdd } from "./node-table.js";
import { asOperand, keyOf, MISSING } from "./operation-cache.js";
import { LAST_OPERATION, type Operations } from "./operations.js";

const PRODUCT = LAST_OPERATION + 1;
const PRODUCTS = LAST_OPERATION + 2;

export class MatrixImages {
  /** So many matrices have been in some list. Each place in a list has its own number, for the cache. */
  private listed = 0;

  constructor(
    private readonly space: NodeSpace,
    private readonly operations: Operations,
    private readonly matrices: MatrixTable,
  ) {}

  /** The image under the union of some matrices. It passes the levels above each only once for all. */
  under(matrices: readonly Matrix[]): (states: Bdd) => Bdd {
    const levelOf = (m: Matrix): number => this.matrices.level(m);
    const sorted = [...groupedBy(matrices, levelOf).values()]
      .flatMap((alike) => this.matrices.joined(alike))
      .sort((a, b) => levelOf(a) - levelOf(b));
    const number = this.listed;
    this.listed += sorted.length;
    return (states) => this.space.run(() => this.products(states, sorted, number, 0));
  }

  /** The image, joined to some others. Where it adds nothing to them, no node is made. The roots must reach the operands. */
  product(states: Bdd, m: Matrix, others: Bdd): Bdd {
    if (states === FALSE || m === EMPTY || others === TRUE) return others;
    if (m === IDENTITY) return this.operations.or(states, others);
    const { matrices } = this;
    const { nodes, cache } = this.space;
    const key = keyOf(PRODUCT, states);
    const known = cache.get(key, others, asOperand(m));
    if (known !== MISSING) return known;

    const { roots } = nodes;
    const level = Math.min(nodes.level(states), matrices.level(m), nodes.level(others));
    for (let to = 0; to < 2; to++) {
      const given = to === 0 ? nodes.low(others, level) : nodes.high(others, level);
      roots.push(this.product(nodes.low(states, level), matrices.entry(m, level, 0, to), given));
      const both = this.product(
        nodes.high(states, level),
        matrices.entry(m, level, 1, to),
        roots.top,
      );
      roots.items[roots.length - 1] = both;
    }
    const high = roots.pop();
    return this.operations.remember(
      key,
      others,
      asOperand(m),
      nodes.make(level, roots.pop(), high),
    );
  }

  private products(states: Bdd, list: readonly Matrix[], number: number, first: number): Bdd {
    if (states === FALSE || first === list.length) return FALSE;
    const { nodes, cache } = this.space;
    const { roots } = nodes;
    const key = keyOf(PRODUCTS, states);
    const operand = asOperand(number + first);
    const known = cache.get(key, 0, operand);
    if (known !== MISSING) return known;

    const level = nodes.level(states);
    let rest = first;
    while (rest < list.length && this.matrices.level(list[rest]) <= level) rest++;
    let result = FALSE;
    if (rest < list.length) {
      roots.push(this.products(nodes.low(states, level), list, number, rest));
      const high = this.products(nodes.high(states, level), list, number, rest);
      result = nodes.make(level, roots.pop(), high);
    }
    for (let i = first; i < rest; i++) {
      roots.push(result);
      result = this.product(states, list[i], result);
      roots.pop();
    }
    return this.operations.remember(key, 0, operand, result);
  }
}
