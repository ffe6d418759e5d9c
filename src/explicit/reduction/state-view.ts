import type { System } from "../../model/system.js";
import type { Field } from "../compiler/layout.js";
import { compileObserver, type Observer } from "../compiler/observer.js";
import type { PackedSystem } from "../compiler/packed-system.js";
import type { Dependencies } from "./dependencies.js";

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

/** What reduction asks about the state that a system is expanding. */
export class StateView {
  /** By process, as of the latest `refresh`. */
  readonly locations: Int32Array;
  /** The facts tested so far, as a measure of cost. A guard counts thrice. */
  tests: number = 0;
  private readonly current: Int32Array;
  /** For each process, the word, the shift and the mask of its location. */
  private readonly fields: Int32Array;
  private readonly guardValues: Observer;

  constructor(system: PackedSystem, { guards }: Dependencies) {
    const { program, current } = system;
    const { model, layout } = program;
    const fields = model.processes.map(({ location }) => layout.fields[location.id] as Field);
    this.locations = new Int32Array(fields.length);
    this.current = current;
    this.fields = Int32Array.from(
      fields.flatMap(({ word, shift, bits }) => [word, shift, ~(-1 << bits)]),
    );
    const rows = guards.map(({ test }) => [{ guard: test, to: 0 }]);
    this.guardValues = system.observer(compileObserver(rows, layout));
  }

  refresh(): void {
    const { locations, current, fields } = this;
    for (let i = 0; i < locations.length; i++)
      locations[i] = (current[fields[3 * i]] >> fields[3 * i + 1]) & fields[3 * i + 2];
  }

  /** Away from its location a guard may fault, and is then neither true nor false. */
  isFalse(guard: number): boolean {
    return this.guardValues.choose(guard) === 0;
  }

  allHold(facts: readonly Fact[]): boolean {
    const { locations } = this;
    for (let i = 0; i < facts.length; i++) {
      const fact = facts[i];
      this.tests += fact < 0 ? 3 : 1;
      if (fact < 0) {
        if (!this.isFalse(~fact)) return false;
      } else if ((locations[fact >> 17] === ((fact >> 1) & MAX_LOCATION)) !== ((fact & 1) === 1))
        return false;
    }
    return true;
  }
}
