// The labelling algorithm (Clarke, Emerson and Sistla, TOPLAS 1986): for each part of a formula,
// inside out, the states in which it is true. Path quantifiers range over fair paths.

import type { Expression } from "../../model/expression.js";
import type { Pausing } from "../../util/pausing.js";
import type { Window } from "../formula.js";
import type { Ctl, SomePath } from "./normal-form.js";
import type { StateSets } from "./state-sets.js";

export class Labelling<States, Node> {
  private readonly byPart = new WeakMap<Ctl, States>();
  private readonly byTest = new Map<Expression, States>();
  private fair: States | undefined;

  constructor(readonly sets: StateSets<States, Node>) {}

  *statesOf(part: Ctl): Pausing<States> {
    const states = this.byPart.get(part) ?? (yield* this.compute(part));
    this.byPart.set(part, states);
    return states;
  }

  *statesOfParts({ parts }: SomePath): Pausing<States[]> {
    const sets: States[] = [];
    for (const part of parts) sets.push(yield* this.statesOf(part));
    return sets;
  }

  /** An initial state in which a formula is false, if there is one. */
  *refutationOf(formula: Ctl): Pausing<Node | undefined> {
    return this.sets.initialIn(this.sets.not(yield* this.statesOf(formula)));
  }

  /** If a path to a goal is what shows the value of a formula: the initial state where that is shortest. */
  *nearestToGoal(formula: Ctl, value: boolean): Pausing<Node | undefined> {
    const { sets } = this;
    const shown = value ? formula : formula.kind === "not" ? formula.operand : undefined;
    if (shown?.kind !== "EU" || shown.window || !sets.initialNearest) return undefined;
    const [goals, through] = [
      yield* this.fairStatesOf(shown.right),
      yield* this.statesOf(shown.left),
    ];
    return yield* sets.initialNearest(yield* this.statesOf(shown), goals, through);
  }

  *statesWhere(test: Expression): Pausing<States> {
    const states = this.byTest.get(test) ?? (yield* this.sets.where(test));
    this.byTest.set(test, states);
    return states;
  }

  /** Those from which some fair path starts. */
  *fairStates(): Pausing<States> {
    const { all, assumesFairness } = this.sets;
    return (this.fair ??= assumesFairness ? yield* this.always(all) : all);
  }

  /** Those where a part is true, and a fair path goes on. */
  *fairStatesOf(part: Ctl): Pausing<States> {
    return this.sets.and(yield* this.statesOf(part), yield* this.fairStates());
  }

  /** The states from which a bounded until can still be met after 0, 1, 2, … steps. */
  *stagesOf({ left, right }: Ctl & { kind: "EU" }, [first, last]: Window): Pausing<States[]> {
    const { sets } = this;
    const [meanwhile, goals] = [yield* this.statesOf(left), yield* this.fairStatesOf(right)];
    const stages = [goals];
    for (let step = last - 1; step >= 0; step--) {
      const earlier = sets.and(meanwhile, sets.predecessors(stages[stages.length - 1]));
      stages.push(step >= first ? sets.or(goals, earlier) : earlier);
      yield;
    }
    return stages.reverse();
  }

  private *compute(part: Ctl): Pausing<States> {
    const { sets } = this;
    switch (part.kind) {
      case "state":
        return yield* this.statesWhere(part.test);
      case "not":
        return sets.not(yield* this.statesOf(part.operand));
      case "and":
      case "or": {
        let states = yield* this.statesOf(part.operands[0]);
        for (const operand of part.operands.slice(1))
          states = sets[part.kind](states, yield* this.statesOf(operand));
        return states;
      }
      case "EX":
        return sets.predecessors(yield* this.fairStatesOf(part.operand));
      case "step":
        return sets.predecessors(yield* this.statesOf(part.operand), part.action);
      case "EU":
        if (part.window) return (yield* this.stagesOf(part, part.window))[0];
        return yield* sets.reaching(
          yield* this.fairStatesOf(part.right),
          yield* this.statesOf(part.left),
        );
      case "EG":
        return yield* this.always(yield* this.statesOf(part.operand));
      case "E":
        return yield* sets.satisfying(part, yield* this.statesOfParts(part));
    }
  }

  private *always(within: States): Pausing<States> {
    return yield* this.sets.reaching(yield* this.sets.onFairCycles(within), within);
  }
}
