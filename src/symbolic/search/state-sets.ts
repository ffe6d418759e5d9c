import { automatonOfPath } from "../../automata/path-automaton.js";
import type { Path } from "../../graphs/path.js";
import type { Distance } from "../../interfaces/results.js";
import type { SomePath } from "../../logic/ctl/normal-form.js";
import type { StateSets } from "../../logic/ctl/state-sets.js";
import type { StepKind } from "../../logic/formula.js";
import type { Expression } from "../../model/expression.js";
import type { Pausing } from "../../util/pausing.js";
import type { BddManager } from "../bdd/manager.js";
import { FALSE, not, TRUE, type Bdd } from "../bdd/node-table.js";

import { fairHull, type Hull } from "./fair-hull.js";
import { fairLasso, type FairCycles } from "./lasso.js";
import { layersFrom, shortPath } from "./paths.js";
import { edgesOf, SymbolicProduct, type Observable } from "./product.js";

import type { SymbolicGraph } from "./graph.js";

/** Which states are `reached`. An invariant has the reachable ones, and no step leaves it. A part has only some of them. */
export type Extent = "reachable" | "invariant" | "part";

/** Some states, and what fairness makes of them. */
export interface ReachedGraph extends Observable {
  readonly extent: Extent;
  /** The states from which a fair path starts. */
  readonly fair: Bdd;
  /** The initial states at which a formula must hold. */
  readonly starts: Bdd;
  readonly where: StateSets<Bdd, Bdd>["where"];
  /** As a condition, if its language has modalities. */
  readonly stepsOf?: (kind: StepKind) => Bdd;
}

/** Sets of reachable states. They last until the next question. */
export class SymbolicSets implements StateSets<Bdd, Bdd> {
  readonly all: Bdd;
  readonly assumesFairness: boolean;
  private readonly bdd: BddManager;
  private readonly graph: SymbolicGraph;
  private readonly hulls = new Map<Bdd, Hull>();

  constructor(private readonly within: ReachedGraph) {
    ({ graph: this.graph, reached: this.all } = within);
    this.bdd = this.graph.bdd;
    this.assumesFairness = within.fair !== this.all;
  }

  where(test: Expression): Pausing<Bdd> {
    return this.within.where(test);
  }

  not(set: Bdd): Bdd {
    return this.bdd.and(this.all, not(set));
  }

  and(a: Bdd, b: Bdd): Bdd {
    return a === this.all ? b : b === this.all ? a : this.bdd.and(a, b);
  }

  or(a: Bdd, b: Bdd): Bdd {
    return this.bdd.or(a, b);
  }

  predecessors(set: Bdd, by?: StepKind): Bdd {
    return this.bdd.scope(() =>
      this.bdd.and(this.all, this.graph.preimage(set, this.conditionOf(by))),
    );
  }

  reaching(goals: Bdd, through: Bdd): Pausing<Bdd> {
    return this.graph.reaching(goals, through);
  }

  *onFairCycles(within: Bdd): Pausing<Bdd> {
    const { fair, extent } = this.within;
    return within === this.all && extent !== "part" ? fair : (yield* this.hullOf(within)).states;
  }

  satisfying(formula: SomePath, parts: readonly Bdd[]): Pausing<Bdd> {
    return this.inProduct(formula, parts, function* (product) {
      const { leading } = yield* product.accepted();
      return product.projected(product.graph.bdd.and(leading, product.at(0)));
    });
  }

  lassoSatisfying(from: Bdd, formula: SomePath, parts: readonly Bdd[]): Pausing<Path<Bdd>> {
    return this.inProduct(formula, parts, function* (product) {
      const lasso = yield* fairLasso(
        product.cyclesFrom(from, yield* product.accepted()) as FairCycles,
      );
      return { ...lasso, nodes: lasso.nodes.map((node) => product.projected(node)) };
    });
  }

  has(set: Bdd, node: Bdd): boolean {
    return this.bdd.intersects(set, node);
  }

  initialIn(set: Bdd): Bdd | undefined {
    const states = this.bdd.and(this.within.starts, set);
    return states === FALSE ? undefined : this.graph.pick(states);
  }

  *initialNearest(set: Bdd, goals: Bdd, through: Bdd): Pausing<Bdd> {
    const states = this.bdd.and(this.within.starts, set);
    const one = this.graph.pick(states);
    return one === states ? one : (yield* shortPath(this.graph, states, goals, { through }))[0];
  }

  *pathTo(from: Bdd, goals: Bdd, through: Bdd, leastSteps: 0 | 1): Pausing<Bdd[]> {
    const { bdd, graph } = this;
    if (leastSteps === 0) return yield* shortPath(graph, from, goals, { through, like: from });
    const starts = bdd.and(graph.image(from), bdd.or(through, goals));
    return [from, ...(yield* shortPath(graph, starts, goals, { through, like: from }))];
  }

  stepTo(from: Bdd, goals: Bdd, by: StepKind): Path<Bdd> {
    const { bdd, graph } = this;
    const condition = this.conditionOf(by);
    const to = graph.pick(bdd.and(goals, graph.image(from, condition)), from);
    return { nodes: [from, to], steps: [graph.inputsBetween(from, to, condition)] };
  }

  *lassoIn(from: Bdd, within: Bdd): Pausing<Path<Bdd>> {
    const { graph, fairness } = this.within;
    const hull = yield* this.hullOf(within);
    return yield* fairLasso({ graph, starts: from, within, hull, fairness });
  }

  /** The fewest or the most steps from one set to the first state of another, among the fair states (Campos and others, RTSS 1994). */
  *distance(isLeast: boolean, from: Bdd, to: Bdd): Pausing<Distance> {
    const { bdd, graph } = this;
    const { fair } = this.within;
    const [starts, goals] = [bdd.and(from, fair), bdd.and(to, fair)];
    if (starts === FALSE || goals === FALSE) return isLeast ? "infinity" : "undefined";
    if (isLeast) {
      const layers = yield* layersFrom(graph, starts, { through: fair }, (layer) =>
        bdd.intersects(layer, goals),
      );
      return bdd.intersects(layers[layers.length - 1], goals) ? layers.length - 1 : "infinity";
    }
    // Forwards, since a preimage has many states that no path from the starts comes to.
    const through = bdd.and(fair, not(goals));
    const layers = yield* layersFrom(graph, bdd.and(starts, through), { through }, () => false);
    const mark = bdd.mark();
    // Those at the end of a path of so many steps that avoids the goals. Each such path can be made to begin at a start.
    for (let [steps, ends] = [0, bdd.and(through, bdd.any(layers))]; ; steps++) {
      if (ends === FALSE) return steps;
      const further = bdd.and(ends, graph.image(ends));
      if (further === ends) return "infinity";
      bdd.release(mark, (ends = further));
      yield;
    }
  }

  private conditionOf(kind: StepKind | undefined): Bdd {
    return kind ? (this.within.stepsOf as (kind: StepKind) => Bdd)(kind) : TRUE;
  }

  private *inProduct<Result>(
    formula: SomePath,
    parts: readonly Bdd[],
    work: (product: SymbolicProduct) => Pausing<Result>,
  ): Pausing<Result> {
    const automaton = automatonOfPath(formula);
    const edges = edgesOf(automaton, (atom) => ({ holds: parts[atom], fault: FALSE }), this.bdd);
    const product = new SymbolicProduct(this.within, automaton, edges);
    try {
      return yield* work(product);
    } finally {
      product.graph.dispose();
    }
  }

  private *hullOf(within: Bdd): Pausing<Hull> {
    const { fair, fairness } = this.within;
    const hull =
      this.hulls.get(within) ?? (yield* fairHull(this.graph, this.and(within, fair), fairness));
    this.hulls.set(within, hull);
    return hull;
  }
}
