// The conditional statements of Cadence SMV. Each becomes one assignment to every variable in it.

import type { Term } from "../../model/terms/term.js";
import { groupedBy } from "../../util/arrays.js";
import { refuseTwice, runsOf, type Assignments, type Part } from "./assignments.js";
import type { Elaborator } from "./elaborator.js";
import type { ModuleInstance } from "./hierarchy.js";
import { readFor, type Use } from "./restrictions.js";
import { assignmentsIn, type Statement } from "./syntax/tree.js";
import { choiceAmong, type Arm } from "./values/sets.js";
import { scalar, type Value } from "./values/value.js";

/** The first arm whose condition is true gives the value. If it `isTotal`, one is. */
interface Driver {
  readonly first: Part;
  readonly arms: readonly Arm[];
  readonly isTotal: boolean;
}

/** By what they assign: `x`, `init(x)` or `next(x)`. */
type Drivers = Map<string, Driver>;

export function addConditional(
  statement: Statement,
  instance: ModuleInstance,
  assignments: Assignments,
  elaborator: Elaborator,
): void {
  const { typing } = elaborator;
  const { terms } = typing;
  const isOfSteps = assignmentsIn([statement]).every(({ moment }) => moment?.text === "next");
  const use: Use = {
    name: 'the condition of an assignment without "next"',
    allows: isOfSteps ? "step" : "state",
  };

  /** Statements side by side hold at once, so no two may drive one signal. */
  function ofBlock(block: readonly Statement[]): Drivers {
    const drivers: Drivers = new Map();
    for (const [name, driver] of block.flatMap((each) => [...driversOf(each)])) {
      const earlier = drivers.get(name);
      if (earlier) refuseTwice(driver.first.place, earlier.first);
      drivers.set(name, driver);
    }
    return drivers;
  }

  function driversOf(each: Statement): Drivers {
    if (each.kind === "choice") return ofChoice(each.arms);
    if (each.kind === "default")
      return joined(each.layers.toReversed().map(ofBlock), (drivers) =>
        drivers.some(({ isTotal }) => isTotal),
      );
    const parts = each.kind === "assignment" ? assignments.partsOf(each, instance) : [];
    return new Map(
      parts.map((first) => [
        first.name,
        { first, arms: [{ ...first.operand, condition: terms.true }], isTotal: true },
      ]),
    );
  }

  /** An arm that a constant rules out is not read, since in a loop it may name an element that is not there. */
  function ofChoice(arms: (Statement & { kind: "choice" })["arms"]): Drivers {
    const taken: Drivers[] = [];
    let isOpen = terms.true;
    for (const { condition, body } of arms) {
      if (isOpen === terms.false) break;
      const test = condition
        ? typing.condition(readFor(use, condition, instance, elaborator))
        : terms.true;
      const isChosen = terms.ifElse(isOpen, test, terms.false);
      isOpen = terms.ifElse(isOpen, terms.not(test), terms.false);
      if (isChosen !== terms.false) taken.push(under(isChosen, ofBlock(body)));
    }
    return joined(
      taken,
      (drivers) =>
        isOpen === terms.false &&
        drivers.length === taken.length &&
        drivers.every(({ isTotal }) => isTotal),
    );
  }

  function under(guard: Term, drivers: Drivers): Drivers {
    const guarded = (arm: Arm): Arm => ({
      ...arm,
      condition: terms.ifElse(guard, arm.condition, terms.false),
    });
    return new Map(
      [...drivers].map(([name, driver]) => [name, { ...driver, arms: driver.arms.map(guarded) }]),
    );
  }

  /** Where no arm applies, a next value is the present one, and any other is free. */
  function otherwise({ variable: { signal, type }, moment }: Part): Value {
    return moment === "next"
      ? scalar(type, terms.read(signal))
      : { kind: "set", type, members: runsOf(signal, terms) };
  }

  for (const { first, arms, isTotal } of driversOf(statement).values()) {
    const { place } = first.operand;
    // The last arm of a total choice keeps its condition, for the sake of a fault in that.
    const last = isTotal ? arms[arms.length - 1] : { place, value: otherwise(first) };
    const value = choiceAmong([...arms, { ...last, condition: terms.true }], terms.false, typing);
    assignments.addPart({ ...first, operand: { place, value } });
  }
}

/** Earlier ones win. */
function joined(
  all: readonly Drivers[],
  areTotal: (drivers: readonly Driver[]) => boolean,
): Drivers {
  const byName = groupedBy(
    all.flatMap((drivers) => [...drivers.values()]),
    ({ first }) => first.name,
  );
  return new Map(
    [...byName].map(([name, drivers]) => [
      name,
      {
        first: drivers[0].first,
        arms: drivers.flatMap(({ arms }) => arms),
        isTotal: areTotal(drivers),
      },
    ]),
  );
}
