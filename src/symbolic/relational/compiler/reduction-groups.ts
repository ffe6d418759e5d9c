// The search for groups of variables whose reachable values need fewer bits (Asplund, 2005, chapter 5).
// A group is explored as a circuit of its own, in which all other variables are free. So it takes
// at least the values that it takes in the whole model.

import type { Field } from "../../../interfaces/boolean-model.js";
import { bitsFor } from "../../../model/intervals.js";
import type { Pausing } from "../../../util/pausing.js";
import { FALSE, not, type Bdd } from "../../bdd/node-table.js";
import type { Circuit } from "./circuit.js";

const MOST_BITS_OF_A_GROUP = 12;
/** Decoding grows with the values. */
const MOST_VALUES = 256;
const MOST_FIELDS_RELATED = 16;
const STEPS_FOR_A_GROUP = 200_000;

export interface Group {
  readonly fields: readonly Field[];
  /** Each gives the variables of all the fields their values, in that order. */
  readonly values: readonly (readonly boolean[])[];
}

/** Fields that have been merged, with the best choice of groups among them so far. */
interface Cluster {
  readonly fields: readonly Field[];
  readonly best: readonly Group[];
}

const widthOf = (fields: readonly Field[]): number =>
  fields.reduce((sum, { width }) => sum + width, 0);
const savingOf = (groups: readonly Group[]): number =>
  groups.reduce((sum, { fields, values }) => sum + widthOf(fields) - bitsFor(values.length - 1), 0);

/** Clusters are merged, the most closely related first. Of two choices that save the same, the smaller groups win. */
export function* reductionGroupsOf(circuit: Circuit): Pausing<Group[]> {
  const valuesOf = explorer(circuit);
  function clusterOf(fields: readonly Field[], apart: readonly Group[]): Cluster {
    const values = valuesOf(fields);
    const whole = values ? [{ fields, values }] : [];
    return { fields, best: savingOf(whole) > savingOf(apart) ? whole : apart };
  }

  const clusters = new Map<Field, Cluster>();
  for (const field of circuit.fields.keys()) {
    if (!field.isInput && field.width > 0) clusters.set(field, clusterOf([field], []));
    yield;
  }
  for (const pair of relatedPairsOf(circuit)) {
    const [a, b] = pair.map((field) => clusters.get(field) as Cluster);
    if (a === b || widthOf(a.fields) + widthOf(b.fields) > MOST_BITS_OF_A_GROUP) continue;
    const merged = clusterOf([...a.fields, ...b.fields], [...a.best, ...b.best]);
    for (const field of merged.fields) clusters.set(field, merged);
    yield;
  }
  return [...new Set(clusters.values())].flatMap(({ best }) => best);
}

/** By how many parts they share. A part counts for less the more variables it has. */
function relatedPairsOf({ bdd, fields, parts }: Circuit): Field[][] {
  const all = [...fields.keys()];
  const numbers = new Map(
    [...fields.values()].flatMap((variables, i) => variables.map((each) => [each, i])),
  );
  const weights = new Map<number, number>();
  for (const part of parts) {
    const members = [
      ...new Set(bdd.support(part).map((each) => numbers.get(each & ~1) as number)),
    ].filter((i) => !all[i].isInput);
    for (const a of members.length <= MOST_FIELDS_RELATED ? members : [])
      for (const key of members.flatMap((b) => (a < b ? a * all.length + b : [])))
        weights.set(key, (weights.get(key) ?? 0) + 1 / members.length);
  }
  return [...weights]
    .sort((a, b) => b[1] - a[1])
    .map(([key]) => [all[Math.floor(key / all.length)], all[key % all.length]]);
}

/** Gives a function from some fields to their values; or to nothing, if those are many or hard to find. */
function explorer({
  bdd,
  fields,
  initial,
  parts,
}: Circuit): (some: readonly Field[]) => Group["values"] | undefined {
  const supports = new Map([...initial, ...parts].map((f) => [f, bdd.support(f)]));
  const inputs = new Set(
    [...fields].flatMap(([{ isInput }, variables]) => (isInput ? variables : [])),
  );

  function explore(variables: readonly number[]): Group["values"] | undefined {
    const own = new Set(variables.flatMap((each) => [each, each + 1]));
    const about = (functions: readonly Bdd[]): Bdd[] =>
      functions.filter((f) => supports.get(f)?.some((each) => own.has(each)));
    const keeping = (f: Bdd, alsoKeeps: (variable: number) => boolean = () => false): Bdd =>
      bdd.exists(f, bdd.cube(bdd.support(f).filter((each) => !own.has(each) && !alsoKeeps(each))));
    // Parts that change the group may agree through what they all read. The others matter only through the inputs.
    const related = about(parts).map((f) =>
      supports.get(f)?.some((each) => own.has(each) && each % 2 === 1)
        ? keeping(f, (each) => each % 2 === 0)
        : keeping(f, (each) => inputs.has(each)),
    );
    const [relation, cube] = [keeping(bdd.all(related)), bdd.cube(variables)];
    let reached = bdd.all(about(initial).map((f) => keeping(f)));
    for (let latest = reached; latest !== FALSE; reached = bdd.or(reached, latest)) {
      if (bdd.count(reached, cube) > MOST_VALUES) return undefined;
      latest = bdd.and(bdd.image(latest, relation, cube), not(reached));
    }
    const values: boolean[][] = [];
    for (let one; (one = bdd.pick(reached));) {
      const picked = one;
      values.push(variables.map((each) => picked[each]));
      reached = bdd.and(reached, not(bdd.cube(variables, (each) => picked[each])));
    }
    return values.length > 0 ? values : undefined;
  }

  return (some) => {
    const mark = bdd.mark();
    const values = bdd.withinSteps(STEPS_FOR_A_GROUP, () =>
      explore(some.flatMap((field) => fields.get(field) as number[])),
    );
    bdd.release(mark);
    return values;
  };
}
