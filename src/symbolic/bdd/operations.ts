// The recursive algorithms. Each splits on the top level of its operands, and caches its result.
//
// Making a node may collect garbage. So the roots must reach the operands, and a result that is
// needed after another call is pushed on them meanwhile.

import type { IntStack } from "../../memory/int-stack.js";
import { FALSE, not, TRUE, type Bdd, type NodeTable } from "./node-table.js";
import { keyOf, MISSING, type OperationCache } from "./operation-cache.js";

const AND = 1;
const XOR = 2;
const ITE = 3;
const AND_EXISTS = 4;
const RENAME = 5;
const RESTRICT = 6;
const INTERSECTS = 7;
const IMAGE = 8;
const PREIMAGE = 9;
export const LAST_OPERATION = PREIMAGE;

const STEPS_BETWEEN_POLLS = 2 ** 14;

class TooManySteps extends Error {}

/** A cube is a conjunction of variables, and stands for the set of them. */
export class Operations {
  private readonly roots: IntStack;
  /** The steps pass 2^31, so the hot path only counts down to the next check. */
  private stepsAtCheck = STEPS_BETWEEN_POLLS;
  private stepsLeft = STEPS_BETWEEN_POLLS;
  private nextPoll = STEPS_BETWEEN_POLLS;
  private lastStep = Infinity;

  constructor(
    private readonly nodes: NodeTable,
    private readonly cache: OperationCache,
    private readonly poll: () => void,
  ) {
    this.roots = nodes.roots;
  }

  /** A measure of all work so far, which is the same in every run. */
  get steps(): number {
    return this.stepsAtCheck - this.stepsLeft;
  }

  /** Nothing, if the work would take more steps. */
  withinSteps<Result>(budget: number, work: () => Result): Result | undefined {
    try {
      this.lastStep = this.steps + budget;
      this.planCheck();
      return work();
    } catch (error) {
      if (error instanceof TooManySteps) return undefined;
      throw error;
    } finally {
      this.lastStep = Infinity;
    }
  }

  and(one: Bdd, other: Bdd): Bdd {
    const f = Math.min(one, other);
    const g = Math.max(one, other);
    if (f === FALSE || f === not(g)) return FALSE;
    if (f === TRUE || f === g) return g;
    const key = keyOf(AND, f);
    const known = this.cache.get(key, g, 0);
    if (known !== MISSING) return known;

    const { nodes, roots } = this;
    const level = Math.min(nodes.level(f), nodes.level(g));
    roots.push(this.and(nodes.low(f, level), nodes.low(g, level)));
    const high = this.and(nodes.high(f, level), nodes.high(g, level));
    return this.remember(key, g, 0, nodes.make(level, roots.pop(), high));
  }

  or(f: Bdd, g: Bdd): Bdd {
    return not(this.and(not(f), not(g)));
  }

  xor(f: Bdd, g: Bdd): Bdd {
    const complement = (f ^ g) & 1;
    const first = Math.min(f, g) & ~1;
    const second = Math.max(f, g) & ~1;
    if (first === second) return complement;
    if (first === FALSE) return second ^ complement;
    const key = keyOf(XOR, first);
    const known = this.cache.get(key, second, 0);
    if (known !== MISSING) return known ^ complement;

    const { nodes, roots } = this;
    const level = Math.min(nodes.level(first), nodes.level(second));
    roots.push(this.xor(nodes.low(first, level), nodes.low(second, level)));
    const high = this.xor(nodes.high(first, level), nodes.high(second, level));
    return this.remember(key, second, 0, nodes.make(level, roots.pop(), high)) ^ complement;
  }

  /** If `f` then `g` else `h`. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE || g === f) return not(this.and(not(f), not(h)));
    if (g === FALSE || g === not(f)) return this.and(not(f), h);
    if (h === FALSE || h === f) return this.and(f, g);
    if (h === TRUE || h === not(f)) return not(this.and(f, not(g)));
    const key = keyOf(ITE, f);
    const known = this.cache.get(key, g, h);
    if (known !== MISSING) return known;

    const { nodes, roots } = this;
    const level = Math.min(nodes.level(f), nodes.level(g), nodes.level(h));
    roots.push(this.ite(nodes.low(f, level), nodes.low(g, level), nodes.low(h, level)));
    const high = this.ite(nodes.high(f, level), nodes.high(g, level), nodes.high(h, level));
    return this.remember(key, g, h, nodes.make(level, roots.pop(), high));
  }

  /** The relational product: the cube's variables are quantified while the conjunction is made. */
  andExists(f: Bdd, g: Bdd, cube: Bdd): Bdd {
    const first = f === g ? TRUE : Math.min(f, g);
    const second = Math.max(f, g);
    if (first === FALSE || first === not(second) || second === FALSE) return FALSE;
    if (second === TRUE) return TRUE;
    const { nodes, roots } = this;
    const level = Math.min(nodes.level(first), nodes.level(second));
    cube = this.from(level, cube);
    if (cube === TRUE) return this.and(first, second);
    const key = keyOf(AND_EXISTS, first);
    const known = this.cache.get(key, second, cube);
    if (known !== MISSING) return known;

    const isQuantified = nodes.level(cube) === level;
    const low = this.andExists(nodes.low(first, level), nodes.low(second, level), cube);
    if (isQuantified && low === TRUE) return this.remember(key, second, cube, TRUE);
    roots.push(low);
    const high = this.andExists(nodes.high(first, level), nodes.high(second, level), cube);
    roots.push(high);
    const result = isQuantified ? not(this.and(not(low), not(high))) : nodes.make(level, low, high);
    roots.length -= 2;
    return this.remember(key, second, cube, result);
  }

  /** `andExists`, and then each second variable of a pair becomes the first, which must be in the cube. */
  image(states: Bdd, relation: Bdd, cube: Bdd): Bdd {
    if (states === FALSE || relation === FALSE) return FALSE;
    if (states === TRUE && relation === TRUE) return TRUE;
    const { nodes, roots } = this;
    const level = Math.min(nodes.level(states), nodes.level(relation));
    cube = this.from(level & ~1, cube);
    if (cube === TRUE) return this.and(states, relation);
    const key = keyOf(IMAGE, states);
    const known = this.cache.get(key, relation, cube);
    if (known !== MISSING) return known;

    const isQuantified = nodes.level(cube) === level;
    const low = this.image(nodes.low(states, level), nodes.low(relation, level), cube);
    roots.push(low);
    const high = this.image(nodes.high(states, level), nodes.high(relation, level), cube);
    roots.push(high);
    const result = isQuantified
      ? not(this.and(not(low), not(high)))
      : nodes.make(level & ~1, low, high);
    roots.length -= 2;
    return this.remember(key, relation, cube, result);
  }

  /** `andExists`, after each variable of the states has become the second of its pair if the cube has that. */
  preimage(states: Bdd, relation: Bdd, cube: Bdd): Bdd {
    if (states === FALSE || relation === FALSE) return FALSE;
    if (states === TRUE && relation === TRUE) return TRUE;
    const { nodes, roots } = this;
    const own = nodes.level(states);
    cube = this.from(Math.min(own, nodes.level(relation)), cube);
    if (cube === TRUE) return this.and(states, relation);
    const key = keyOf(PREIMAGE, states);
    const known = this.cache.get(key, relation, cube);
    if (known !== MISSING) return known;

    const renamed = nodes.level(cube) === own + 1 ? own + 1 : own;
    const level = Math.min(renamed, nodes.level(relation));
    const isQuantified = nodes.level(cube) === level;
    const splits = level === renamed;
    const low = this.preimage(
      splits ? nodes.low(states, own) : states,
      nodes.low(relation, level),
      cube,
    );
    if (isQuantified && low === TRUE) return this.remember(key, relation, cube, TRUE);
    roots.push(low);
    const high = this.preimage(
      splits ? nodes.high(states, own) : states,
      nodes.high(relation, level),
      cube,
    );
    roots.push(high);
    const result = isQuantified ? not(this.and(not(low), not(high))) : nodes.make(level, low, high);
    roots.length -= 2;
    return this.remember(key, relation, cube, result);
  }

  /** Puts for each variable of the cube the other one of its pair, which lies next to it. */
  rename(f: Bdd, cube: Bdd): Bdd {
    if (f <= TRUE) return f;
    const { nodes, roots } = this;
    const level = nodes.level(f);
    cube = this.from(level, cube);
    if (cube === TRUE) return f;
    const complement = f & 1;
    const key = keyOf(RENAME, f ^ complement);
    const known = this.cache.get(key, cube, 0);
    if (known !== MISSING) return known ^ complement;

    const low = this.rename(nodes.low(f ^ complement, level), cube);
    roots.push(low);
    const high = this.rename(nodes.high(f ^ complement, level), cube);
    roots.push(high);
    const renamed = nodes.level(cube) === level ? level ^ 1 : level;
    const isOnTop = renamed < Math.min(nodes.level(low), nodes.level(high));
    roots.push(isOnTop ? nodes.make(renamed, low, high) : nodes.make(renamed, FALSE, TRUE));
    const result = isOnTop ? roots.top : this.ite(roots.top, high, low);
    roots.length -= 3;
    return this.remember(key, cube, 0, result) ^ complement;
  }

  /** Agrees with `f` wherever `care` is true, and is mostly smaller (Coudert and Madre, ICCAD 1990). */
  restrict(f: Bdd, care: Bdd, mostSteps: number): Bdd {
    return this.restricted(f, care, this.steps + Math.max(mostSteps, STEPS_BETWEEN_POLLS));
  }

  /** Quantifying the care set can take far longer than it saves, so at some point the rest stays as it is. */
  private restricted(f: Bdd, care: Bdd, lastStep: number): Bdd {
    if (care === TRUE || f <= TRUE || this.steps > lastStep) return f;
    if (care === FALSE || f === not(care)) return FALSE;
    if (f === care) return TRUE;
    const key = keyOf(RESTRICT, f);
    const known = this.cache.get(key, care, 0);
    if (known !== MISSING) return known;

    const { nodes, roots } = this;
    const level = Math.min(nodes.level(f), nodes.level(care));
    const whereLow = nodes.low(care, level);
    const whereHigh = nodes.high(care, level);
    let result: Bdd;
    if (whereLow === FALSE) result = this.restricted(nodes.high(f, level), whereHigh, lastStep);
    else if (whereHigh === FALSE) result = this.restricted(nodes.low(f, level), whereLow, lastStep);
    else if (nodes.level(f) > level) {
      roots.push(not(this.and(not(whereLow), not(whereHigh))));
      result = this.restricted(f, roots.top, lastStep);
      roots.pop();
    } else {
      roots.push(this.restricted(nodes.low(f, level), whereLow, lastStep));
      const high = this.restricted(nodes.high(f, level), whereHigh, lastStep);
      result = nodes.make(level, roots.pop(), high);
    }
    return this.remember(key, care, 0, result);
  }

  /** Whether the conjunction can be true. It makes no node. */
  intersects(one: Bdd, other: Bdd): boolean {
    const f = Math.min(one, other);
    const g = Math.max(one, other);
    if (f === FALSE || f === not(g)) return false;
    if (f === TRUE || f === g) return true;
    const key = keyOf(INTERSECTS, f);
    const known = this.cache.get(key, g, 0);
    if (known !== MISSING) return known === TRUE;

    const { nodes } = this;
    const level = Math.min(nodes.level(f), nodes.level(g));
    const result =
      this.intersects(nodes.low(f, level), nodes.low(g, level)) ||
      this.intersects(nodes.high(f, level), nodes.high(g, level));
    this.remember(key, g, 0, result ? TRUE : FALSE);
    return result;
  }

  /** The cube without its variables above this level. */
  private from(level: number, cube: Bdd): Bdd {
    const { nodes } = this;
    for (let top; (top = nodes.level(cube)) < level;) cube = nodes.high(cube, top);
    return cube;
  }

  remember(key: number, g: Bdd, h: Bdd, result: Bdd): Bdd {
    this.cache.put(key, g, h, result);
    this.countStep();
    return result;
  }

  countStep(): void {
    if (--this.stepsLeft > 0) return;
    const { steps } = this;
    const isDue = steps >= this.nextPoll;
    if (isDue) this.nextPoll = steps + STEPS_BETWEEN_POLLS;
    this.planCheck();
    if (isDue) this.poll();
    if (steps > this.lastStep) throw new TooManySteps();
  }

  private planCheck(): void {
    const { steps } = this;
    this.stepsAtCheck = Math.max(steps + 1, Math.min(this.nextPoll, this.lastStep + 1));
    this.stepsLeft = (this.stepsAtCheck - steps) | 0;
  }
}
