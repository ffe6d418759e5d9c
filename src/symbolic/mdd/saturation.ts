// Saturation (Ciardo, Lüttgen and Siminiceanu, TACAS 2001), within a set as by Zhao and Ciardo
// (ATVA 2009).
//
// An event belongs to the tier of the topmost digit that it touches. A node is saturated if no event
// of its tier or a lower one adds a state. Events fire on saturated nodes, which are small and
// regular, so few nodes are made that the result lacks.
//
//   saturate(node):
//     while some child has grown since it last fired, take the first:
//       until it grows no more:
//         saturate it, and add its image under the events of the tier that keep its value
//       add its image under each other event to the child for the value that the event leads to
//
// Images are cut to what `within` allows.
//
// Invariants: the children only grow, within what is allowed, and only by steps; so a call that is
// stopped still gives reachable states. What a child was when it last fired is saturated, and its
// images are in the children; so no work is done again where a set agrees with that. When no child
// has grown since, the node is saturated. Each diagram that is needed later lies on `roots`, where
// the collector sees it.
//
// The paper saturates each image as it is made. Here it first joins the states that are known, and
// the union is saturated: most images add little, and alone would each grow into a large set of
// their own.

import type { IntStack } from "../../memory/int-stack.js";
import { groupedBy } from "../../util/arrays.js";
import { asOperand, MISSING, tagOf } from "../bdd/cache-kernel.js";
import type { StepCounter } from "../bdd/step-counter.js";
import type { Digit } from "./digits.js";
import type { Relation, Relations } from "./relations.js";
import { ALL, NONE, type Mdd, type MddTable } from "./table.js";
import { Tier, type Event } from "./tier.js";

export interface Saturated {
  /** Steps among them lead to each from those that were given. */
  readonly states: Mdd;
  readonly isComplete: boolean;
}

/** What the saturations of one manager share. */
export interface Context {
  readonly table: MddTable;
  readonly digits: readonly Digit[];
  readonly relations: Relations;
  readonly counter: StepCounter;
}

const SATURATE = tagOf("saturate");

export class Saturation {
  private readonly table: MddTable;
  private readonly roots: IntStack;
  /** By depth, down to the last that has events. */
  private readonly tiers: (Tier | undefined)[] = [];
  /** After this step of the counter, each call gives what it has so far, and nothing is cached. */
  private lastStep = 0;

  constructor(
    private readonly context: Context,
    events: readonly Event[],
    /** In the cache, it tells this from the others. */
    private readonly number: number,
  ) {
    this.table = context.table;
    this.roots = context.table.roots;
    for (const [depth, alike] of groupedBy(events, (event) => event.depth))
      if (depth < context.digits.length)
        this.tiers[depth] = new Tier(context.relations, depth, alike);
  }

  private get isStopped(): boolean {
    return this.context.counter.steps > this.lastStep;
  }

  /**
   * Adds all that steps lead to without leaving `within`, which has the states or is `ALL`; or as much
   * as is found with `budget` units of work. The sets begin at a depth that no event lies above.
   */
  run(states: Mdd, within: Mdd, depth: number, budget: number): Saturated {
    const { roots } = this;
    const { length } = roots;
    this.lastStep = this.context.counter.steps + budget;
    roots.push(states);
    roots.push(within);
    try {
      const result = states === NONE ? NONE : this.saturate(states, NONE, within, depth);
      return { states: result, isComplete: !this.isStopped };
    } finally {
      roots.length = length;
    }
  }

  /** `done` is a part of the states that is saturated already. */
  private saturate(states: Mdd, done: Mdd, within: Mdd, depth: number): Mdd {
    if (states === within || depth >= this.tiers.length) return states;
    const { closures } = this.table;
    const operand = asOperand(this.number);
    const known = closures.get(SATURATE | states, within, operand);
    if (known !== MISSING) return known;
    if (this.isStopped) return states;

    const result = this.fireAll(states, done, within, depth);
    if (this.isStopped) return result;
    closures.put(SATURATE | states, within, operand, result);
    closures.put(SATURATE | result, within, operand, result);
    this.context.counter.count();
    return result;
  }

  private fireAll(states: Mdd, done: Mdd, within: Mdd, depth: number): Mdd {
    const { roots, table } = this;
    const { size } = this.context.digits[depth];
    // Three lists on the roots, by value: the children, what each was when it last fired, and what each may grow to.
    const children = table.pushChildren(states, size);
    const fired = table.pushChildren(done, size);
    const allowed = table.pushChildren(within, size);

    for (let from = 0; from < size; from++) {
      const before = roots.items[fired + from];
      if (roots.items[children + from] === before) continue;
      const child = this.close(
        roots.items[children + from],
        before,
        roots.items[allowed + from],
        from,
        depth,
      );
      roots.items[children + from] = roots.items[fired + from] = child;
      const tier = this.tiers[depth];
      if (!tier) continue;
      if (this.isStopped) break;
      // Going back to the first that has grown makes far fewer nodes than going round.
      let first = from + 1;
      for (const { to, rest } of tier.rowOf(from).leaving) {
        const known = roots.items[children + to];
        const grown = this.withImage(
          known,
          child,
          before,
          rest,
          roots.items[allowed + to],
          depth + 1,
        );
        roots.items[children + to] = grown;
        if (grown !== known && to < first) first = to;
      }
      from = first - 1;
    }
    roots.length = children;
    return table.pack(children, size);
  }

  /** Saturates the child for a value, also under the events of the tier that keep the value. */
  private close(child: Mdd, done: Mdd, within: Mdd, value: number, depth: number): Mdd {
    const { roots, table } = this;
    const tier = this.tiers[depth];
    for (;;) {
      roots.push(child);
      roots.push(done);
      table.collectIfDue();
      const saturated = this.saturate(child, done, within, depth + 1);
      roots.length -= 2;
      if (!tier || this.isStopped) return saturated;
      if (tier.learners.length > 0) {
        const [states, known] = [table.withOnly(value, saturated), table.withOnly(value, done)];
        for (const { learn } of tier.learners) learn?.(states, known, depth);
      }
      child = saturated;
      for (const rest of tier.rowOf(value).staying)
        child = this.withImage(child, child, done, rest, within, depth + 1);
      if (child === saturated) return child;
      done = saturated;
    }
  }

  /** Adds the image of some states to a set, as far as `within` allows. If that is all, the set has the image of `done` already. */
  private withImage(
    set: Mdd,
    states: Mdd,
    done: Mdd,
    relation: Relation,
    within: Mdd,
    depth: number,
  ): Mdd {
    const { kernel } = this.table;
    if (within === ALL) return kernel.image(states, done, relation, set, depth);
    return set === within
      ? set
      : kernel.intersection(kernel.image(states, NONE, relation, set, depth), within, depth);
  }
}
