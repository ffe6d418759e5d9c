// An action that reads an array, taken apart by the values of the index. Whole, its relation must
// remember the elements above the index, in any combination. A case reads only some of them, and so
// mostly begins further down too.

import type { Action } from "../../model/actions.js";
import type { Expression } from "../../model/expression.js";
import type { Variable } from "../../model/variable.js";
import { groupedBy } from "../../util/arrays.js";
import type { Analysis } from "./analysis.js";
import { footprintFinder, type SlotUse } from "./footprints.js";

export type Case = readonly [Action, SlotUse];

/** Of one action. */
const MOST_CASES = 64;

/** In each reachable state, one case of an action has all its steps and faults, and the others have none. */
export function casesOfActions(
  system: Analysis,
  isAbove: (slot: number, other: number) => boolean,
): Case[] {
  const { pool, variables } = system.model;
  const footprintOf = footprintFinder(system);

  function byValuesOf(index: number, action: Action): Case[] {
    const domain = system.domains[index];
    const variable = variables.find(
      ({ slot, initial }) => slot <= index && index < slot + initial.length,
    ) as Variable;
    const place = pool.place(variable, pool.constant(index - variable.slot));
    const [first, ...others] = action.conditions;
    const where = (test: Expression): Action => ({
      ...action,
      conditions: [[test, ...first], ...others],
    });
    const possible = Array.from({ length: domain.size }).flatMap((_, code) => {
      const test = pool.binary("==", place, pool.constant(domain.valueAt(code)));
      const footprint = footprintOf(where(test));
      return footprint ? { test, footprint } : [];
    });
    // Values that use the same slots, as those outside the array do, share a case.
    const alike = groupedBy(possible, ({ footprint }) => JSON.stringify(footprint));
    return [...alike.values()].map((some) => [
      where(
        pool.join(
          "||",
          some.map(({ test }) => test),
        ),
      ),
      some[0].footprint,
    ]);
  }

  function split(whole: Case, room: number, tried: readonly number[]): Case[] {
    const [action, footprint] = whole;
    const [index] =
      footprint.indices.find(
        ([slot, elements]) =>
          !tried.includes(slot) &&
          system.domains[slot].size <= room &&
          elements.length > 1 &&
          elements.some((element) => footprint.reads.includes(element) && isAbove(element, slot)),
      ) ?? [];
    if (index === undefined) return [whole];
    const cases = byValuesOf(index, action);
    // An action that shifts a queue uses all its places in any case.
    const pays = cases.every(([, own]) => slotCountOf(own) < slotCountOf(footprint));
    const parts = pays ? cases : [whole];
    return parts.flatMap((part) => split(part, room / parts.length, [...tried, index]));
  }

  return [...system.footprints].flatMap((whole) => split(whole, MOST_CASES, []));
}

function slotCountOf({ reads, writes }: SlotUse): number {
  return new Set([...reads, ...writes]).size;
}
