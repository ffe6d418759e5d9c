import { collectsEagerly } from "../../host/machine.js";
import type { Transition } from "../../model/system.js";
import { cubeOfCode } from "../bdd/codes.js";
import { FALSE, not, type Bdd } from "../bdd/node-table.js";
import type { MddManager } from "../mdd/manager.js";
import { EMPTY, IDENTITY, type Relation } from "../mdd/relations.js";
import { NONE, type Mdd } from "../mdd/table.js";
import type { Event } from "../mdd/tier.js";
import type { StepDefinition } from "./definitions.js";
import { MissingValues } from "./domains.js";
import type { BitLayout } from "./layout.js";
import type { Sample } from "./samples.js";

/** In steps of the manager. */
const FIRST_BUDGET = 2000;
const BUDGET_IN_TESTS = 60;
const STEPS_PER_SAMPLE = 200;
const GROWTH = 4;

const MORE_THAN_INFERRED = "an action uses more variables than was inferred";

/**
 * Steps as a relation. They are worked out for all values at once if that is quick. Otherwise they are
 * learnt from the states that the search meets, as in LTSmin (Blom and van de Pol, ICTAC 2008); and
 * whenever that has cost several times more, the first way is tried again, for as long.
 */
export class ActionRelation implements Event {
  readonly depth: number;
  readonly transitions: readonly Transition[];
  relation: Relation = EMPTY;
  /** Where there is a step, be it one with a fault. In lockstep, with its choices. */
  enabled: Bdd = FALSE;
  fault: Bdd = FALSE;

  learn?: Event["learn"];
  /** The identity on the states that have not been learnt. */
  private unknown: Relation = IDENTITY;
  /** The same where it stores a value that has no code. */
  private overflow: Relation = EMPTY;
  /** The cube of the bits that it does not read. */
  private unread: Bdd | undefined;
  private samples = 0;
  private budget = collectsEagerly() ? BUDGET_IN_TESTS : FIRST_BUDGET;

  constructor(
    private readonly layout: BitLayout,
    private readonly mdd: MddManager,
    private readonly definition: StepDefinition,
  ) {
    const { bdd } = layout;
    const { reads, writes, transitions } = definition;
    const mark = bdd.mark();
    bdd.hold(() => [this.enabled, this.fault]);
    if (!this.addAll(0)) {
      // An element above its index counts as read. A diagram would otherwise have to remember all elements, in any combination.
      const levelOf = (slot: number): number => layout.bits[slot][0];
      const above = definition.indices.flatMap(([index, elements]) =>
        elements.filter((slot) => reads.includes(slot) && levelOf(slot) < levelOf(index)),
      );
      this.learn = (states, done, depth) => {
        const unknown = mdd.image(states, this.unknown, depth, done);
        if (unknown !== NONE) this.addSamples(unknown, depth, above);
      };
    }
    bdd.release(mark);
    this.transitions = transitions;
    this.depth = this.learn
      ? mdd.depthOf([...reads, ...writes].flatMap((slot) => layout.bits[slot]))
      : mdd.relations.depthOf(this.relation);
  }

  /** Throws `MissingValues` if a step from one of some states needs them. */
  requireCodes(states: Mdd, depth: number): void {
    const { layout, mdd } = this;
    const needy = mdd.image(states, this.overflow, depth);
    if (needy === NONE) return;
    const { steps } = this.definition.sample(layout.decode(mdd.toBdd(needy, depth)));
    throw new MissingValues(
      steps.flatMap(({ stored = [] }) =>
        [...stored].filter(([slot, value]) => layout.domains[slot].codeOf(value) === undefined),
      ),
    );
  }

  /** Says whether it could, within the budget and without touching a digit above a depth. */
  private addAll(depth: number): boolean {
    const { bdd } = this.layout;
    const { reads, writes } = this.definition;
    const values = [...new Set([...reads, ...writes])].map((slot) => this.layout.domains[slot]);
    // It mostly takes a step for each bit of each value.
    const isHopeless =
      values.reduce((sum, { size, bitCount }) => sum + size * bitCount, 0) > this.budget;
    const all = isHopeless ? undefined : bdd.withinSteps(this.budget, () => this.forAllValues());
    this.budget *= GROWTH;
    if (!all || this.mdd.relations.depthOf(all.relation) < depth) return false;
    Object.assign(this, all, { learn: undefined });
    return true;
  }

  private forAllValues(): { relation: Relation; enabled: Bdd; fault: Bdd; overflow: Relation } {
    const { layout } = this;
    const { relations } = this.mdd;
    const { bdd } = layout;
    const { enabled, fault, stores } = this.definition.effect();
    // Temporaries lie beyond the state.
    const changed = [...stores].filter(([slot]) => slot < layout.bits.length);
    const completed = bdd.and(enabled, not(fault));
    let [steps, overflow] = [completed, FALSE];
    for (const [slot, { cases, where }] of changed) {
      let stored = bdd.and(not(where), layout.keeps(slot));
      for (const [value, part] of cases) {
        const next = layout.cubeOf([[slot, value]], true);
        if (next === FALSE) overflow = bdd.or(overflow, part);
        stored = bdd.or(stored, bdd.and(part, next));
      }
      steps = bdd.and(steps, stored);
    }
    const relation = relations.ofBdd(
      bdd.exists(steps, layout.choiceCube),
      changed.flatMap(([slot]) => layout.bits[slot]),
    );
    const needy = bdd.andExists(overflow, completed, layout.choiceCube);
    return { relation, enabled, fault, overflow: relations.ofBdd(needy) };
  }

  private addSamples(states: Mdd, depth: number, alwaysRead: readonly number[]): void {
    const { layout, mdd } = this;
    const [{ bdd }, { relations }] = [layout, mdd];
    const mark = bdd.mark();
    const unread = (this.unread ??= bdd.keep(layout.bitsBesides(this.definition.reads)));
    const [covers, steps]: Relation[][] = [[], []];
    for (let fresh = bdd.exists(mdd.toBdd(states, depth), unread); fresh !== FALSE;) {
      if (++this.samples * STEPS_PER_SAMPLE > this.budget && this.addAll(this.depth))
        return bdd.release(mark);
      const state = layout.decode(fresh, this.definition.reads);
      const sample = this.definition.sample(state);
      const covered = layout.cubeOf([
        ...sample.read,
        ...alwaysRead.map((slot) => [slot, state[slot]] as const),
      ]);
      covers.push(relations.ofBdd(covered));
      for (const step of sample.steps) steps.push(this.addStep(covered, step));
      if (!bdd.intersects(covered, fresh)) throw new Error(MORE_THAN_INFERRED);
      bdd.release(mark, (fresh = bdd.and(fresh, not(covered))));
    }
    bdd.release(mark);
    this.relation = relations.union([this.relation, relations.union(steps)]);
    this.unknown = relations.difference(this.unknown, relations.union(covers));
    if ([this.relation, this.unknown].some((each) => relations.depthOf(each) < this.depth))
      throw new Error(MORE_THAN_INFERRED);
  }

  /** Gives its relation. */
  private addStep(sources: Bdd, { stored, choices }: Sample["steps"][number]): Relation {
    const { layout } = this;
    const [{ bdd }, { relations }] = [layout, this.mdd];
    const chosen = bdd.all([
      sources,
      ...choices.map((code, process) => cubeOfCode(bdd, layout.choices[process], code)),
    ]);
    this.enabled = bdd.or(this.enabled, chosen);
    if (!stored) {
      this.fault = bdd.or(this.fault, chosen);
      return EMPTY;
    }
    const next = layout.cubeOf(stored, true);
    if (next === FALSE) this.overflow = relations.union([this.overflow, relations.ofBdd(sources)]);
    const changed = [...stored.keys()].flatMap((slot) => layout.bits[slot]);
    return relations.ofBdd(bdd.and(sources, next), changed);
  }
}
