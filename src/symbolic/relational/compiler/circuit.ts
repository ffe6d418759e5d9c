// A whole model as diagrams of one manager: one conjunction for the initial states, and one for the steps.

import { CutShort } from "../../../host/limits.js";
import type { Bit, BooleanModel, Diagram, Field } from "../../../interfaces/boolean-model.js";
import type { Expression } from "../../../model/expression.js";
import type { Constraint } from "../../../model/relational/system.js";
import type { Signal } from "../../../model/terms/signal.js";
import { conjunctsOf, type Term } from "../../../model/terms/term.js";
import { groupedBy } from "../../../util/arrays.js";
import { postOrder } from "../../../util/post-order.js";
import type { BddManager } from "../../bdd/manager.js";
import { FALSE, TRUE, type Bdd } from "../../bdd/node-table.js";
import type { Encoding } from "../encoding/encoding.js";

/** The text of so many takes some 50 MB. */
const MOST_NODES = 1_000_000;

export interface Circuit extends Observed {
  readonly bdd: BddManager;
  /** With the variables of their present values, the least significant first. */
  readonly fields: ReadonlyMap<Field, readonly number[]>;
  readonly initial: readonly Bdd[];
  readonly parts: readonly Bdd[];
  readonly replaced: ReadonlyMap<Bit, Bdd>;
}

/** What the specifications and the fairness conditions read. */
export interface Observed {
  readonly justice: readonly Bdd[];
  readonly compassion: readonly (readonly [Bdd, Bdd])[];
  readonly tests: ReadonlyMap<Expression, Bdd>;
}

/** There is a part for each variable that is defined, and one for each other conjunct. A selector is an input like any other. */
export function circuitOf(encoding: Encoding, observed: Observed): Circuit {
  const { bdd, system } = encoding;
  const { terms, selector, signals } = system;
  type Conjunct = Pick<Constraint, "condition" | "defines">;
  const conjunctsIn = (constraints: readonly Conjunct[]): Conjunct[] =>
    constraints.flatMap(({ condition, defines }) =>
      conjunctsOf(condition).map((part) => ({ condition: part, defines })),
    );
  const ofActions = system.actions.flatMap(({ constraints, keeps }, number) => {
    const isTaken = selector
      ? terms.apply("=", terms.read(selector), terms.constant(number))
      : terms.true;
    const stays = (signal: Signal): Term =>
      terms.apply("=", terms.read(signal, true), terms.read(signal));
    return [
      ...conjunctsIn(constraints),
      ...[...keeps].map((defines) => ({ condition: stays(defines), defines })),
    ].map((each) => ({ ...each, condition: terms.ifElse(isTaken, each.condition, terms.true) }));
  });

  function partsOf(
    conjuncts: readonly Conjunct[],
    domains: readonly Signal[],
    areNext: boolean,
  ): Bdd[] {
    const encoded = encoding.encode(conjuncts.map(({ condition }) => condition));
    const all = [
      ...conjuncts.map(({ defines }, i) => ({ key: defines ?? i, f: encoded[i].holds })),
      ...domains.map((signal) => ({
        key: signal,
        f: encoding.inDomain(signal, areNext && !signal.isInput),
      })),
    ];
    const parts = [...groupedBy(all, ({ key }) => key).values()].map((group) =>
      bdd.all(group.map(({ f }) => f)),
    );
    return [...new Set(parts)].filter((f) => f !== TRUE).map((f) => bdd.keep(f));
  }

  return {
    ...observed,
    bdd,
    fields: new Map(signals.map((signal) => [fieldOf(signal, encoding), encoding.bitsOf(signal)])),
    initial: partsOf(
      conjunctsIn(system.initial),
      signals.filter(({ isInput }) => !isInput),
      false,
    ),
    parts: partsOf([...ofActions, ...conjunctsIn(system.step)], signals, true),
    replaced: new Map(),
  };
}

function fieldOf(signal: Signal, encoding: Encoding): Field {
  const { name, isInput, members, min } = signal;
  return {
    name,
    isInput,
    width: encoding.bitsOf(signal).length,
    values: members?.map(({ label }) => label) ?? min,
  };
}

export function stateBitCountOf({ fields }: Circuit): number {
  return [...fields.keys()].reduce((sum, { isInput, width }) => sum + (isInput ? 0 : width), 0);
}

/** The same with each function changed. */
export function mapped<To>(
  { initial, parts, justice, compassion, tests, replaced }: Circuit,
  change: (f: Bdd) => To,
): {
  initial: To[];
  parts: To[];
  justice: To[];
  compassion: [To, To][];
  tests: Map<Expression, To>;
  replaced: Map<Bit, To>;
} {
  const ofMap = <Key>(map: ReadonlyMap<Key, Bdd>): Map<Key, To> =>
    new Map([...map].map(([key, f]) => [key, change(f)]));
  return {
    initial: initial.map(change),
    parts: parts.map(change),
    justice: justice.map(change),
    compassion: compassion.map(([p, q]) => [change(p), change(q)]),
    tests: ofMap(tests),
    replaced: ofMap(replaced),
  };
}

/** Gives a function that builds something for a diagram from the bottom up. The manager must rest meanwhile. */
export function folding<To>(
  bdd: BddManager,
  [no, yes]: readonly [To, To],
  build: (variable: number, low: To, high: To) => To,
): (f: Bdd) => To {
  const known = new Map([
    [FALSE, no],
    [TRUE, yes],
  ]);
  const below = (f: Bdd): Bdd[] =>
    known.has(f) ? [] : [bdd.branchesOf(f).low, bdd.branchesOf(f).high];
  return (root) => {
    if (known.size + bdd.size(root) > MOST_NODES)
      throw new CutShort({
        message: `the diagrams of the model have more than ${MOST_NODES} nodes`,
      });
    for (const f of postOrder([root], below)) {
      if (known.has(f)) continue;
      const { variable, low, high } = bdd.branchesOf(f);
      known.set(f, build(variable, known.get(low) as To, known.get(high) as To));
    }
    return known.get(root) as To;
  };
}

export function booleanModelOf(circuit: Circuit): BooleanModel {
  const { bdd, fields } = circuit;
  const bits = new Map(
    [...fields].flatMap(([field, variables]) =>
      variables.map((variable, position): [number, Bit] => [variable, { field, position }]),
    ),
  );
  const diagramOf = folding<Diagram>(bdd, [false, true], (variable, low, high) => ({
    bit: bits.get(variable & ~1) as Bit,
    isNext: variable % 2 === 1,
    low,
    high,
  }));
  return {
    bits: bdd.order.flatMap((variable) => bits.get(variable) ?? []),
    ...mapped(circuit, diagramOf),
  };
}
