import { groupedBy } from "../../util/arrays.js";
import { cubeOfCode } from "../bdd/codes.js";
import type { Matrix } from "../bdd/matrices.js";
import { FALSE, type Bdd } from "../bdd/node-table.js";
import type { Saturation } from "../bdd/saturation.js";

import type { StateSpace } from "./state-space.js";

export type Direction = "forward" | "backward";

/** The steps that the same processes take part in. A deadlock repeats by a step that none does. */
export interface StepGroup extends Record<Direction, readonly Matrix[]> {
  readonly id: number;
  readonly processes: readonly number[];
  /** The cube in which the selector is `id`. */
  readonly selection: Bdd;
}

/** The steps from the states that a space has so far. */
export class Steps {
  readonly groups: readonly StepGroup[];
  private readonly images = new Map<string, (states: Bdd) => Bdd>();
  private saturation: Saturation | undefined;

  constructor(
    readonly space: StateSpace,
    repeating: Bdd = FALSE,
  ) {
    const { bdd, relations, selectorBits } = space;
    const alike = [...groupedBy(relations, ({ processes }) => processes.join()).values()];
    const stuttering =
      repeating === FALSE ? [] : [[{ processes: [], matrix: bdd.matrices.ofBdd(repeating, []) }]];
    this.groups = [...alike, ...stuttering].map((parts, id) => ({
      id,
      processes: parts[0].processes,
      selection: bdd.keep(cubeOfCode(bdd, selectorBits, id)),
      forward: parts.map(({ matrix }) => matrix),
      backward: parts.map(({ matrix }) => bdd.matrices.transposed(matrix)),
    }));
  }

  /** It adds the predecessors of states. */
  get backwardSaturation(): Saturation {
    const { bdd, relations } = this.space;
    return (this.saturation ??= bdd.saturation(
      relations.map(({ level, bitCount, matrix }) => ({
        level,
        bitCount,
        matrix: bdd.matrices.transposed(matrix),
      })),
    ));
  }

  image(states: Bdd, groups: readonly StepGroup[], direction: Direction): Bdd {
    const key = direction + groups.map(({ id }) => id).join();
    const image =
      this.images.get(key) ??
      this.space.bdd.imageUnder(groups.flatMap((group) => group[direction]));
    this.images.set(key, image);
    return image(states);
  }
}
