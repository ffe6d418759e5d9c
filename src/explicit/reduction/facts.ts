import { isTrue } from "../../model/evaluate.js";
import { canFault } from "../../model/expression.js";
import { isExact } from "../../model/intervals.js";
import type { System } from "../../model/system.js";
import type { State, Variable } from "../../model/variable.js";
import { emptySet, insert, membersOf } from "../../util/bit-set.js";
import { positionOf, type Field } from "../compiler/layout.js";
import type { Program } from "../compiler/program.js";
import type { Influence } from "./influence.js";

/** Something that is true of a state, as one number: see the three functions below. */
export type Fact = number;

const MAX_LOCATION = 0xffff;

export function isAt(process: number, location: number): Fact {
  return (process << 17) | (location << 1) | 1;
}

export function isNotAt(process: number, location: number): Fact {
  return isAt(process, location) - 1;
}

export function guardIsFalse(guard: number): Fact {
  return ~guard;
}

/** Whether facts have room for the numbers of a model. */
export function fitsInFacts({ processes }: System): boolean {
  return (
    processes.length < 2 ** 14 &&
    processes.every(({ locations }) => locations.length <= MAX_LOCATION)
  );
}

/** Facts in the form that is quickest to test: all those about one value are one set. */
export interface Condition {
  readonly values: readonly AllowedValues[];
  /** The numbers of the guards that must be false, and that read more than one small value. */
  readonly guards: readonly number[];
}

/** Where one value lies in a packed state, and a bit for each that may be stored there. */
export interface AllowedValues {
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
  readonly allowed: readonly number[];
  /** About what share of all values that is. */
  readonly share: number;
}

/** A guard is tried on every value of up to this many bits. */
const MOST_BITS_TRIED = 8;

export class FactCompiler {
  private readonly known = new Map<Fact, AllowedValues | undefined>();
  private readonly scratch: State;

  constructor(
    private readonly program: Program,
    private readonly guards: readonly Influence[],
  ) {
    this.scratch = program.model.initialStates[0].slice();
  }

  conditionOf(facts: readonly Fact[]): Condition {
    const byPosition = new Map<number, AllowedValues>();
    const guards: number[] = [];
    for (const fact of facts) {
      if (!this.known.has(fact)) this.known.set(fact, this.valuesWhere(fact));
      const values = this.known.get(fact);
      if (!values) guards.push(~fact);
      else if (values.bits > 0) {
        const position = 32 * values.word + values.shift;
        const earlier = byPosition.get(position);
        byPosition.set(position, earlier ? bothOf(earlier, values) : values);
      }
    }
    // The likeliest to fail comes first.
    return { values: [...byPosition.values()].sort((a, b) => a.share - b.share), guards };
  }

  private valuesWhere(fact: Fact): AllowedValues | undefined {
    if (fact >= 0) {
      const { location } = this.program.model.processes[fact >> 17];
      return this.valuesOf(
        location,
        0,
        (at) => (at === ((fact >> 1) & MAX_LOCATION)) === ((fact & 1) === 1),
      );
    }
    const { test, reads } = this.guards[~fact];
    if (reads.length !== 1 || !isExact(reads[0].elements) || canFault(test)) return undefined;
    const [{ variable, elements }] = reads;
    if ((this.program.layout.fields[variable.id]?.bits ?? Infinity) > MOST_BITS_TRIED)
      return undefined;
    return this.valuesOf(variable, elements.min, (value) => {
      this.scratch[variable.slot + elements.min] = value;
      return !isTrue(test, this.scratch);
    });
  }

  private valuesOf(
    variable: Variable,
    element: number,
    isAllowed: (value: number) => boolean,
  ): AllowedValues {
    const field = this.program.layout.fields[variable.id] as Field;
    const { range, bits } = field;
    const allowed = emptySet(2 ** bits);
    for (let value = range.min; value <= range.max; value++)
      if (isAllowed(value)) insert(allowed, value - range.min);
    const share = membersOf(allowed).length / (range.max - range.min + 1);
    const { word, shift } = positionOf(field, element);
    return { word, shift, bits, allowed: [...allowed], share };
  }
}

function bothOf(
  { word, shift, bits, allowed, share }: AllowedValues,
  other: AllowedValues,
): AllowedValues {
  return {
    word,
    shift,
    bits,
    allowed: allowed.map((some, i) => some & other.allowed[i]),
    share: share * other.share,
  };
}
