import { countAssignments, pathIn, type Traversal } from "./inspection.js";
import { DEFAULT_OPTIONS, NodeSpace, type BddOptions } from "./node-space.js";
import { FALSE, not, TRUE, type Bdd } from "./node-table.js";
import type { OperationKernel } from "./operation-kernel.js";
import { restricted } from "./restrict.js";

/** Operations recurse once for each level. Beyond a few thousand, they need the stack of a worker. */
export const MOST_VARIABLES = 2 ** 16;

const STEPS_PER_NODE_RESTRICTED = 30;
const LEAST_STEPS_RESTRICTED = 2 ** 14;

/**
 * Boolean functions as decision diagrams. Equal functions are equal numbers, in any order of the
 * variables.
 *
 * Every result stays valid until it is released, by `scope` or `release`. So a caller that forgets
 * to release only wastes memory.
 *
 * Variables come in pairs, 2k and 2k + 1, which reordering keeps together: a bit of a state, and the
 * same bit of the next. A cube is a conjunction of variables, and stands for the set of them.
 */
export class BddManager {
  /** For diagrams of another kind, which share its limits and its count of steps. */
  readonly space: NodeSpace;
  private readonly operations: OperationKernel;
  private readonly traversal: Traversal;
  private readonly kept = new Set<Bdd>();

  constructor(options: Partial<BddOptions> = {}) {
    this.space = new NodeSpace({ ...DEFAULT_OPTIONS, ...options });
    this.operations = this.space.nodes.kernel;
    this.traversal = this.space.traversal;
    this.hold(() => this.kept);
  }

  /** The variables, from the top. */
  get order(): readonly number[] {
    return this.space.variableAt;
  }

  /** The nodes include those that the next collection will free. */
  get statistics(): { nodes: number; collections: number; reorderings: number } {
    const { nodes, collections, reorderings } = this.space;
    return { nodes: nodes.size, collections, reorderings };
  }

  /** A measure of all work so far, which is the same in every run. */
  get steps(): number {
    return this.space.counter.steps;
  }

  /** Nothing, if the work would take more steps. */
  withinSteps<Result>(budget: number, work: () => Result): Result | undefined {
    return this.space.counter.within(Math.ceil(budget), work);
  }

  /** The work that `withinSteps` is doing has found what it looked for, and may now take as long as it needs. */
  dropBudget(): void {
    this.space.counter.dropBudget();
  }

  get droppedBudgets(): number {
    return this.space.counter.droppedBudgets;
  }

  /** For work that takes longer than the steps of its operations show. */
  charge(steps: number): void {
    this.space.counter.count(steps);
  }

  /** At the bottom of the order. Gives the first of the two. */
  addPair(): number {
    const { variableAt, levelOf } = this.space;
    const first = variableAt.length;
    if (first >= MOST_VARIABLES) throw new RangeError("too many variables for a decision diagram");
    this.space.nodes.reserveLevels(first + 2);
    variableAt.push(first, first + 1);
    levelOf.push(first, first + 1);
    return first;
  }

  variable(variable: number): Bdd {
    const { nodes, levelOf } = this.space;
    return this.space.run(() => nodes.make(levelOf[variable], FALSE, TRUE));
  }

  /** With `valueOf`, the variables for which it is false are negated. */
  cube(variables: Iterable<number>, valueOf: (variable: number) => boolean = () => true): Bdd {
    const { nodes, levelOf } = this.space;
    const all = [...new Set(variables)];
    return this.space.run(() =>
      all
        .sort((a, b) => levelOf[b] - levelOf[a])
        .reduce(
          (rest, each) =>
            valueOf(each)
              ? nodes.make(levelOf[each], FALSE, rest)
              : nodes.make(levelOf[each], rest, FALSE),
          TRUE,
        ),
    );
  }

  and(f: Bdd, g: Bdd): Bdd {
    if (f === FALSE || g === FALSE) return FALSE;
    return this.space.run(() => this.operations.and(f, g));
  }

  or(f: Bdd, g: Bdd): Bdd {
    return not(this.and(not(f), not(g)));
  }

  /** From the bottom up, so that each step leaves most of the result as it is. */
  all(functions: readonly Bdd[]): Bdd {
    const mark = this.mark();
    let result = TRUE;
    for (const f of this.bottomUp(functions)) this.release(mark, (result = this.and(result, f)));
    return result;
  }

  /** Sorted by their top variables. */
  bottomUp(functions: readonly Bdd[]): Bdd[] {
    const { nodes } = this.space;
    return functions.toSorted((a, b) => nodes.level(b) - nodes.level(a));
  }

  any(functions: readonly Bdd[]): Bdd {
    return not(this.all(functions.map(not)));
  }

  xor(f: Bdd, g: Bdd): Bdd {
    return this.space.run(() => this.operations.xor(f, g));
  }

  /** If `f` then `g` else `h`. */
  ite(f: Bdd, g: Bdd, h: Bdd): Bdd {
    return this.space.run(() => this.operations.ite(f, g, h));
  }

  exists(f: Bdd, cube: Bdd): Bdd {
    return this.andExists(f, TRUE, cube);
  }

  /** The same as `exists` of `and`, but the conjunction is never built. */
  andExists(f: Bdd, g: Bdd, cube: Bdd): Bdd {
    return this.space.run(() => this.operations.andExists(f, g, cube));
  }

  /**
   * The successors, in one pass. The states depend on first variables only. The cube has the inputs,
   * and the first variable of each pair that may change; the relation has the second of no other.
   */
  image(states: Bdd, relation: Bdd, cube: Bdd): Bdd {
    return this.space.run(() => this.operations.image(states, relation, cube));
  }

  /** The same backwards. The cube has the inputs, and the second variable of each pair that may change. */
  preimage(states: Bdd, relation: Bdd, cube: Bdd): Bdd {
    return this.space.run(() => this.operations.preimage(states, relation, cube));
  }

  /** Puts for each variable of the cube the other one of its pair. */
  rename(f: Bdd, cube: Bdd): Bdd {
    return this.space.run(() => this.operations.rename(f, cube));
  }

  /** Some function that agrees with `f` wherever `care` is true, and has no variable that `f` lacks. */
  restrict(f: Bdd, care: Bdd): Bdd {
    const mostSteps = STEPS_PER_NODE_RESTRICTED * this.sizeOfAll([f, care]);
    const budget = Math.max(mostSteps, LEAST_STEPS_RESTRICTED);
    return this.space.run(() => restricted(this.space, f, care, this.steps + budget));
  }

  intersects(f: Bdd, g: Bdd): boolean {
    return this.operations.intersects(f, g) === TRUE;
  }

  size(f: Bdd): number {
    return this.sizeOfAll([f]);
  }

  /** A node that they share counts once. */
  sizeOfAll(functions: readonly Bdd[]): number {
    return this.traversal.size(functions);
  }

  /** The top variable of a function that is not constant, and what is left for each of its values. */
  branchesOf(f: Bdd): { variable: number; low: Bdd; high: Bdd } {
    const { nodes } = this.space;
    const level = nodes.level(f);
    return { variable: this.order[level], low: nodes.low(f, level), high: nodes.high(f, level) };
  }

  /** The variables that it depends on, from the top. */
  support(f: Bdd): number[] {
    return this.traversal.support(f).map((level) => this.order[level]);
  }

  /** The assignments to the cube's variables that make `f` true, and `g` too. They may depend on no other. */
  count(f: Bdd, cube: Bdd, g: Bdd = TRUE): bigint {
    const { traversal, space } = this;
    const small = traversal.smallCount(f, g, this.size(cube));
    if (small !== undefined) return BigInt(small);
    const both = this.and(f, g);
    return countAssignments(space.nodes, both, traversal.support(cube));
  }

  /** Values of all variables that make `f` true. From the top, each has its preferred one if it can. */
  pick(f: Bdd, preferred: readonly boolean[] = []): boolean[] | undefined {
    if (f === FALSE) return undefined;
    const { order } = this;
    const values = order.map((_, variable) => preferred[variable] ?? false);
    for (const [level, value] of pathIn(this.space.nodes, f, (each) => values[order[each]]))
      values[order[level]] = value;
    return values;
  }

  /** The same with no preference, as the variables that are true. */
  trueInOne(f: Bdd): Set<number> {
    const path = pathIn(this.space.nodes, f, () => false);
    return new Set(path.flatMap(([level, value]) => (value ? this.order[level] : [])));
  }

  /** Releases all that `work` makes, but for its result. */
  scope(work: () => Bdd): Bdd {
    const mark = this.mark();
    let result = FALSE;
    try {
      return (result = work());
    } finally {
      this.release(mark, result);
    }
  }

  mark(): number {
    return this.space.nodes.roots.length;
  }

  /** Releases all results since the mark, but for these. */
  release(mark: number, ...kept: [] | [Bdd] | [Bdd, Bdd]): void {
    this.releaseAllBut(mark, kept);
  }

  releaseAllBut(mark: number, kept: readonly Bdd[]): void {
    const { roots } = this.space.nodes;
    roots.length = mark;
    for (const f of kept) roots.push(f);
  }

  /** It is never released. */
  keep(f: Bdd): Bdd {
    this.kept.add(f);
    return f;
  }

  /** Whatever the holder lists at the time stays valid, until the function that this gives is called. */
  hold(holder: () => Iterable<Bdd>): () => void {
    const { holders } = this.space.nodes;
    holders.add(holder);
    return () => holders.delete(holder);
  }

  collect(): void {
    this.space.collect();
  }

  reorder(): void {
    this.space.collect();
    this.space.reorder();
  }
}
