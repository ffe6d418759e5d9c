import { assumesFairness, type Assumptions } from "../../interfaces/question.js";
import { isStrong, partiesOf, type FairnessKind } from "../../model/fairness.js";
import { insert } from "../../util/bit-set.js";
import type { Layout } from "../compiler/layout.js";
import { compileTests, type Observer, type ObserverProgram } from "../compiler/observer.js";
import type { PackedSystem } from "../compiler/packed-system.js";
import { GOAL, type FairGraph } from "../search/graphs.js";
import type { Product } from "./product.js";

/** Which runs count, as plain data. */
export interface Fairness {
  readonly processes?: FairnessKind;
  /** Row 0 lists the numbers of the state formulas that are true. */
  readonly recurring: ObserverProgram;
}

/** Nothing, if every run counts. */
export function fairnessOf(assumptions: Assumptions, layout: Layout): Fairness | undefined {
  const { processes, recurring } = assumptions;
  if (!assumesFairness(assumptions)) return undefined;
  return {
    processes,
    recurring: compileTests(recurring, layout),
  };
}

/**
 * An unreduced product with its fairness as conditions. There is one for each process or transition, which its
 * steps meet. Weak: every state raises it, and those where it is disabled meet it. Strong:
 * the states where it is enabled raise it. Then come the state formulas, and acceptance.
 */
export class FairProduct implements FairGraph {
  readonly initialNodes: readonly number[];
  readonly words: number;
  readonly alwaysRaised: Int32Array;
  readonly raised: Int32Array;
  readonly met: Int32Array;
  private readonly partyBits: Int32Array;
  /** For each action, the bits of what takes part in it. */
  private readonly movers: Int32Array;
  private readonly partyCount: number;
  private readonly isWeak: boolean;
  private readonly recurring: Observer;

  constructor(
    private readonly product: Pick<
      Product,
      "initialNodes" | "successors" | "stepCount" | "expand" | "isAccepting"
    >,
    /** After `expand` it holds the state, and the actions of its steps. */
    private readonly system: Pick<PackedSystem, "program" | "observer" | "actions">,
    fairness: Fairness,
    private readonly isAllowed?: (node: number) => boolean,
  ) {
    const { model, actions } = system.program;
    this.initialNodes = product.initialNodes;
    const parties = partiesOf(model, fairness.processes);
    const bitOf = new Map(
      parties.flatMap((transitions, bit) => transitions.map(({ id }) => [id, bit])),
    );
    this.partyCount = parties.length;
    this.isWeak = !fairness.processes || !isStrong(fairness.processes);
    const count = this.partyCount + fairness.recurring.longestRow + 1;
    const words = (this.words = (count + 31) >> 5);
    [this.alwaysRaised, this.raised, this.met, this.partyBits] = [0, 0, 0, 0].map(
      () => new Int32Array(words),
    );
    for (let bit = 0; bit < count; bit++) {
      if (bit < this.partyCount) insert(this.partyBits, bit);
      if (bit >= this.partyCount || this.isWeak) insert(this.alwaysRaised, bit);
    }
    this.movers = new Int32Array(actions.length * words);
    for (const { id, transitions } of parties.length > 0 ? actions : []) {
      const bits = this.movers.subarray(words * id);
      for (const transition of transitions) insert(bits, bitOf.get(transition.id) as number);
    }
    this.recurring = system.observer(fairness.recurring);
  }

  get successors(): Int32Array {
    return this.product.successors;
  }

  expand(node: number): number {
    const { product, raised, met, recurring, partyCount } = this;
    const count = (this.isAllowed?.(node) ?? true) ? product.expand(node) : 0;
    met.fill(0);
    raised.set(this.alwaysRaised);
    if (count <= 0) return count;

    for (let i = 0; i < product.stepCount; i++) this.addMetBy(this.stepTo(i), met, 0);
    for (let word = 0; word < this.words; word++) {
      const enabled = met[word];
      raised[word] |= enabled;
      met[word] = this.isWeak ? this.partyBits[word] & ~enabled : 0;
    }
    const trueCount = recurring.choose(0);
    for (let i = 0; i < trueCount; i++) insert(met, partyCount + recurring.chosen[i]);
    if (product.isAccepting(node)) insert(met, partyCount + recurring.chosen.length);
    return trueCount < 0 ? GOAL : count;
  }

  /** The id of the action. */
  stepTo(successor: number): number {
    const { stepCount } = this.product;
    return this.partyCount === 0 || stepCount === 0
      ? -1
      : this.system.actions[successor % stepCount];
  }

  addMetBy(step: number, bits: Int32Array, at: number): void {
    for (let word = 0; step >= 0 && word < this.words; word++)
      bits[at + word] |= this.movers[step * this.words + word];
  }
}
