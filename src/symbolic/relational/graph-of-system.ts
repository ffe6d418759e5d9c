// From the constraints within a cone of influence to diagrams.

import { isInCone, type Cone } from "../../model/relational/cone.js";
import type { Constraint } from "../../model/relational/system.js";
import type { Signal } from "../../model/terms/signal.js";
import { conjunctsOf } from "../../model/terms/term.js";
import { not, type Bdd } from "../bdd/node-table.js";
import type { Encoded, Encoding } from "./encoding/encoding.js";
import type { GraphBits } from "../search/graph.js";
import { RelationalGraph } from "./steps/graph.js";
import { Relation } from "./steps/relation.js";

/** With `followsFaults`, a constraint that has a fault counts as true. */
export interface Reading {
  readonly cone: Cone;
  readonly followsFaults: boolean;
}

export function bitsIn(encoding: Encoding, cone: Cone): GraphBits {
  const signals = encoding.system.signals.filter((signal) => cone.has(signal));
  const [state, inputs] = [false, true].map((isInput) =>
    signals.filter((each) => each.isInput === isInput).flatMap((each) => encoding.bitsOf(each)),
  );
  return { state, inputs, plainValues: encoding.plainValues };
}

export function initialStatesOf(encoding: Encoding, reading: Reading): Bdd {
  const { bdd, system } = encoding;
  return bdd.scope(() => {
    const domains = [...reading.cone]
      .filter(({ isInput }) => !isInput)
      .map((each) => encoding.inDomain(each));
    return bdd.all([...domains, ...partsOf(system.initial, encoding, reading, false)]);
  });
}

export function graphOf(encoding: Encoding, reading: Reading, initial: Bdd): RelationalGraph {
  const { bdd, system } = encoding;
  const { selector } = system;
  const mark = bdd.mark();
  const bits = bitsIn(encoding, reading.cone);
  const signals = system.signals.filter((each) => reading.cone.has(each) && each !== selector);
  const bitsOf = (some: Signal[]): number[] => some.flatMap((each) => encoding.bitsOf(each));
  const selectorBits = selector ? encoding.bitsOf(selector) : [];

  // What is true at first and after every step needs no check by an action that leaves it alone.
  const common = partsOf(system.step, encoding, reading, true).map((f) => {
    const support = bdd.support(f);
    const isInvariant =
      support.every((each) => each % 2 === 1) &&
      !bdd.intersects(initial, not(bdd.rename(f, bdd.cube(support))));
    return {
      f,
      affectedBy: isInvariant && support.length > 0 ? support.map((each) => each - 1) : undefined,
    };
  });

  const actions = system.actions.map(({ constraints, keeps }, number) => {
    const open = signals.filter((each) => !keeps.has(each));
    const changed = bitsOf(open.filter(({ isInput }) => !isInput));
    const defined = new Set([...constraints, ...system.step].map(({ defines }) => defines));
    const parts = [
      ...open
        .filter((each) => !defined.has(each))
        .map((each) => encoding.inDomain(each, !each.isInput)),
      ...common
        .filter(({ affectedBy }) => affectedBy?.some((bit) => changed.includes(bit)) ?? true)
        .map(({ f }) => f),
      ...partsOf(constraints, encoding, reading, true),
    ];
    const selection = bdd.cube(
      selectorBits,
      (bit) => ((number >> selectorBits.indexOf(bit)) & 1) === 1,
    );
    return new Relation(
      bdd,
      { changed, inputs: bitsOf(open.filter(({ isInput }) => isInput)), selection },
      parts,
    );
  });
  bdd.release(mark);
  return new RelationalGraph(bdd, bits, actions);
}

function partsOf(
  constraints: readonly Constraint[],
  encoding: Encoding,
  { cone, followsFaults }: Reading,
  isOfSteps: boolean,
): Bdd[] {
  const { bdd } = encoding;
  const conjuncts = constraints
    .filter((each) => isInCone(each, cone))
    .flatMap(({ condition, defines }) => conjunctsOf(condition).map((term) => ({ term, defines })));
  const accepted = ({ holds, fault }: Encoded): Bdd =>
    followsFaults ? bdd.or(holds, fault) : holds;
  return encoding.encode(conjuncts.map(({ term }) => term)).map((encoded, i) => {
    const { defines } = conjuncts[i];
    return defines
      ? bdd.and(accepted(encoded), encoding.inDomain(defines, isOfSteps))
      : accepted(encoded);
  });
}
