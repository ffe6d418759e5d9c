import type { Transition } from "../../model/system.js";
import { groupedBy } from "../../util/arrays.js";
import { cubeOfCode } from "../bdd/codes.js";
import { FALSE, type Bdd } from "../bdd/node-table.js";
import type { Relation } from "../mdd/relations.js";
import type { Saturation } from "../mdd/saturation.js";
import type { Mdd } from "../mdd/table.js";
import type { ActionRelation } from "./action-relation.js";
import type { ProcessSpace } from "./state-space.js";

export type Direction = "forward" | "backward";

/** The steps of one action, or of all in which the same processes take part. A deadlock repeats by a step without transitions. */
export interface StepGroup extends Record<Direction, readonly Relation[]> {
  readonly id: number;
  readonly transitions: ReadonlySet<Transition>;
  readonly relations: readonly ActionRelation[];
  /** The cube in which the selector is `id`. */
  readonly selection: Bdd;
}

/** The steps of some groups, for images. */
export type SumOfGroups = (groups: readonly StepGroup[]) => Relation;

/** The steps from the states that a space has so far. */
export class Steps {
  readonly groups: readonly StepGroup[];
  readonly forward: SumOfGroups = this.summing(({ forward }) => forward);
  readonly backward: SumOfGroups = this.summing(({ backward }) => backward);
  private readonly saturations = new Map<string, Saturation>();

  constructor(
    readonly space: ProcessSpace,
    repeating: Bdd = FALSE,
    /** Whether each action is a group. */
    areSingle: boolean = false,
  ) {
    const { bdd, mdd, relations, selectorBits } = space;
    const keyOf = ({ transitions }: ActionRelation): unknown =>
      areSingle ? transitions : transitions.map(({ process }) => process).join();
    const alike = [...groupedBy(relations, keyOf).values()];
    const stuttering =
      repeating === FALSE ? [] : [[{ transitions: [], relation: mdd.relations.ofBdd(repeating) }]];
    this.groups = [...alike, ...stuttering].map((parts, id) => ({
      id,
      transitions: new Set(parts.flatMap(({ transitions }) => transitions)),
      relations: alike.at(id) ?? [],
      selection: bdd.keep(cubeOfCode(bdd, selectorBits, id)),
      forward: parts.map(({ relation }) => relation),
      backward: parts.map(({ relation }) => mdd.relations.transposed(relation)),
    }));
  }

  /** It adds the predecessors of states, by some of the groups. */
  backwardSaturation(groups: readonly StepGroup[]): Saturation {
    const { mdd, relations } = this.space;
    const key = groups.map(({ id }) => id).join();
    if (!this.saturations.has(key)) {
      const own = new Set(groups.flatMap((group) => group.relations));
      const backward = relations
        .filter((each) => own.has(each))
        .map(({ depth, relation }) => ({
          depth,
          relation: mdd.relations.transposed(relation),
        }));
      this.saturations.set(key, mdd.saturation(backward));
    }
    return this.saturations.get(key) as Saturation;
  }

  /** The condition that a step has one of some transitions. The groups must be fine enough to tell. */
  taking(isWanted: (transition: Transition) => boolean): Bdd {
    return this.where((transitions) => transitions.some(isWanted));
  }

  /** The condition that the transitions of a step's group pass a test. */
  where(isWanted: (transitions: readonly Transition[]) => boolean): Bdd {
    return this.space.bdd.any(
      this.groups.flatMap(({ transitions, selection }) =>
        isWanted([...transitions]) ? [selection] : [],
      ),
    );
  }

  /** By what a condition comes to once the selector is theirs. */
  groupsBy(
    condition: Bdd,
    groups: readonly StepGroup[] = this.groups,
  ): Map<Bdd, readonly StepGroup[]> {
    const { bdd, selectorBits } = this.space;
    const selector = bdd.cube(selectorBits);
    if (bdd.exists(condition, selector) === condition) return new Map([[condition, groups]]);
    return groupedBy(groups, ({ selection }) => bdd.andExists(condition, selection, selector));
  }

  /** Like `forward`, but without some steps that are on no cycle among the states. */
  cyclicAmong(states: Mdd, depth: number): SumOfGroups {
    const all = this.groups.flatMap(({ forward }) => forward);
    const parts = this.space.mdd.cyclicSteps(all, states, depth);
    const cyclic = new Map(all.map((whole, i) => [whole, parts[i]]));
    return this.summing(({ forward }) => forward.map((whole) => cyclic.get(whole) as Relation));
  }

  private summing(relationsOf: (group: StepGroup) => readonly Relation[]): SumOfGroups {
    const sums = new Map<string, Relation>();
    return (groups) => {
      const key = groups.map(({ id }) => id).join();
      const sum = sums.get(key) ?? this.space.mdd.relations.sum(groups.flatMap(relationsOf));
      sums.set(key, sum);
      return sum;
    };
  }
}
