// The labelling algorithm: for each part of a formula, inside out, the states in which it is true.
// Path quantifiers range over fair paths.

import { compileObserver, Observer } from "../../explicit/compiler/observer.js";
import { fairComponentsOf } from "../../explicit/search/fair-components.js";
import type { FairGraph } from "../../explicit/search/graphs.js";
import type { WholeGraph } from "../../explicit/whole-graph.js";
import { reverseOf, type NodeSet, type StoredGraph } from "../../graphs/stored-graph.js";
import { IntStack } from "../../memory/int-stack.js";
import type { Expression } from "../../model/expression.js";
import { PAUSE_MASK, type Pausing } from "../../util/pausing.js";
import type { Ctl } from "./normal-form.js";

/** A test cannot be evaluated in some state. */
export class FaultAt extends Error {
  constructor(
    readonly node: number,
    readonly test: Expression,
  ) {
    super();
  }
}

export class Labelling {
  private readonly byPart = new WeakMap<Ctl, NodeSet>();
  private readonly byTest = new Map<Expression, NodeSet>();
  private reversed: StoredGraph | undefined;
  private fairNodes: NodeSet | undefined;

  constructor(
    /** Every node has a successor. */
    readonly graph: WholeGraph,
    /** The same graph with its fairness conditions, if there are any. */
    readonly fair: FairGraph | undefined,
  ) {}

  *statesOf(part: Ctl): Pausing<NodeSet> {
    const states = this.byPart.get(part) ?? (yield* this.compute(part));
    this.byPart.set(part, states);
    return states;
  }

  /** Throws `FaultAt` the first state that has a fault. */
  *statesWhere(test: Expression): Pausing<NodeSet> {
    const { graph } = this;
    const known = this.byTest.get(test);
    if (known) return known;
    const states = new Uint8Array(graph.edges.size);
    if (test.kind === "constant") return states.fill(Number(test.value !== 0));
    const observer = new Observer(
      compileObserver([[{ guard: test, to: 0 }]], graph.system.program.layout),
      graph.current,
    );
    for (let node = 0; node < states.length; node++) {
      graph.load(node);
      const count = observer.choose(0);
      if (count < 0) throw new FaultAt(node, test);
      states[node] = count;
      if ((node & PAUSE_MASK) === 0) yield;
    }
    this.byTest.set(test, states);
    return states;
  }

  /** Those from which some fair path starts. */
  *fairStates(): Pausing<NodeSet> {
    if (this.fairNodes) return this.fairNodes;
    const all = new Uint8Array(this.graph.edges.size).fill(1);
    return (this.fairNodes = this.fair ? yield* this.staying(all) : all);
  }

  private *compute(part: Ctl): Pausing<NodeSet> {
    switch (part.kind) {
      case "state":
        return yield* this.statesWhere(part.test);
      case "not":
        return complement(yield* this.statesOf(part.operand));
      case "and":
      case "or": {
        let states = yield* this.statesOf(part.operands[0]);
        for (const operand of part.operands.slice(1))
          states = combined(part.kind, states, yield* this.statesOf(operand));
        return states;
      }
      case "EX":
        return this.before(
          combined("and", yield* this.statesOf(part.operand), yield* this.fairStates()),
        );
      case "EU":
        return yield* this.reaching(
          combined("and", yield* this.statesOf(part.right), yield* this.fairStates()),
          yield* this.statesOf(part.left),
        );
      case "EG":
        return yield* this.staying(yield* this.statesOf(part.operand));
    }
  }

  private before(goals: NodeSet): NodeSet {
    const { size, starts, targets } = this.graph.edges;
    const states = new Uint8Array(size);
    for (let node = 0; node < size; node++)
      for (let edge = starts[node]; edge < starts[node + 1]; edge++)
        states[node] |= goals[targets[edge]];
    return states;
  }

  private *staying(within: NodeSet): Pausing<NodeSet> {
    const components = yield* fairComponentsOf(this.graph.edges, within, this.fair);
    return yield* this.reaching(
      within.map((_, node) => Math.min(components[node], 1)),
      within,
    );
  }

  /** Grows the goals backwards, in place. */
  private *reaching(goals: NodeSet, through: NodeSet): Pausing<NodeSet> {
    const { size, starts, targets } = (this.reversed ??= yield* reverseOf(this.graph.edges));
    const queue = new IntStack();
    for (let node = 0; node < size; node++) if (goals[node] === 1) queue.push(node);
    for (let at = 0; at < queue.length; at++) {
      const node = queue.items[at];
      for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
        const source = targets[edge];
        if (goals[source] === 1 || through[source] === 0) continue;
        goals[source] = 1;
        queue.push(source);
      }
      if ((at & PAUSE_MASK) === 0) yield;
    }
    return goals;
  }
}

function complement(states: NodeSet): NodeSet {
  const result = new Uint8Array(states.length);
  for (let node = 0; node < states.length; node++) result[node] = states[node] ^ 1;
  return result;
}

function combined(kind: "and" | "or", a: NodeSet, b: NodeSet): NodeSet {
  const result = new Uint8Array(a.length);
  for (let node = 0; node < a.length; node++)
    result[node] = kind === "and" ? a[node] & b[node] : a[node] | b[node];
  return result;
}
