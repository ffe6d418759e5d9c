// A checked model: every name is resolved and every constant expression computed.

import type { Position } from "../text/source.js";
import type { Expression, Place } from "./expression.js";

export type ValueType = "byte" | "int";

export interface Range {
  readonly min: number;
  readonly max: number;
}

export const TYPE_RANGES: Readonly<Record<ValueType, Range>> = {
  byte: { min: 0, max: 255 },
  int: { min: -32768, max: 32767 },
};

/**
 * Anything that holds values: a declared variable, a constant array, the location of a process,
 * or a part of a channel's buffer. A scalar has one value.
 */
export interface Variable {
  /** Its position in `Model.variables`. */
  readonly id: number;
  readonly role: "data" | "constant" | "location" | "buffer" | "message";
  /** As written where it is declared; a location has the name of its process. */
  readonly name: string;
  /** The name of the process that declares it. */
  readonly owner?: string;
  readonly isArray: boolean;
  /** What it may hold without a fault. */
  readonly range: Range;
  /** One value for each element. */
  readonly initial: readonly number[];
  /** Where its values begin in a state of the interpreter. */
  readonly slot: number;
  readonly locationNames?: readonly string[];
}

export interface Channel {
  readonly name: string;
  /** Absent on an untyped channel. */
  readonly types?: readonly ValueType[];
  /** Absent on a rendezvous channel. */
  readonly buffer?: Buffer;
}

/** A queue: the oldest message is element 0 of each field. */
export interface Buffer {
  readonly capacity: number;
  readonly length: Variable;
  readonly fields: readonly Variable[];
}

export type Sync =
  | { readonly kind: "send"; readonly channel: Channel; readonly values: readonly Expression[] }
  | { readonly kind: "receive"; readonly channel: Channel; readonly targets: readonly Place[] };

export interface Assignment {
  readonly target: Place;
  readonly value: Expression;
}

export interface Transition {
  /** Unique in the model. */
  readonly id: number;
  /** The position of its process in `Model.processes`; -1 in the property process. */
  readonly process: number;
  readonly from: number;
  readonly to: number;
  readonly guard: Expression;
  readonly sync?: Sync;
  readonly effects: readonly Assignment[];
  readonly cost: readonly [numerator: number, denominator: number];
  readonly time: number;
  readonly line: number;
}

export interface Location {
  readonly name: string;
  readonly isCommitted: boolean;
  readonly isAccepting: boolean;
  readonly assertions: readonly Assertion[];
  /** The transitions that leave it. */
  readonly transitions: readonly Transition[];
}

export interface Assertion {
  readonly condition: Expression;
  readonly line: number;
}

export interface Process {
  readonly name: string;
  readonly locations: readonly Location[];
  readonly initial: number;
}

export interface SystemProcess extends Process {
  /** Holds the position, in `locations`, of where the process is. */
  readonly location: Variable;
}

export interface Model {
  readonly variables: readonly Variable[];
  readonly channels: readonly Channel[];
  /** Without the property process. */
  readonly processes: readonly SystemProcess[];
  readonly property?: Process;
  /** `system sync`: every step moves every process. */
  readonly isLockstep: boolean;
  /** Whether some transition has a `cost` or a `time`. */
  readonly hasCosts: boolean;
  /** What storing a value that does not fit does. */
  readonly overflow: "error" | "wrap";
}

/** Where the parts of a model are declared; for a transition, its guard if it has one. */
export type Places = Map<Variable | Channel | Location | Transition | Assertion, Position>;

/** The name by which traces and other processes know a variable. */
export function qualifiedName({ owner, name, role }: Variable): string {
  return owner === undefined || role === "location" ? name : `${owner}->${name}`;
}

export function transitionsOf(process: Process): Transition[] {
  return process.locations.flatMap((location) => location.transitions);
}

/** All that is written in a transition, the places that it stores to included. */
export function expressionsOf({ guard, sync, effects }: Transition): Expression[] {
  const items = sync?.kind === "send" ? sync.values : (sync?.targets ?? []);
  return [guard, ...items, ...effects.flatMap(({ target, value }) => [target, value])];
}

export function usesOfChannels({
  channels,
  processes,
}: Model): Map<Channel, Record<Sync["kind"], Transition[]>> {
  const uses = new Map(
    channels.map((channel) => [
      channel,
      { send: new Array<Transition>(), receive: new Array<Transition>() },
    ]),
  );
  for (const transition of processes.flatMap(transitionsOf)) {
    if (transition.sync) uses.get(transition.sync.channel)?.[transition.sync.kind].push(transition);
  }
  return uses;
}

/** The cast that makes a value fit a declared variable. */
export function typeOf({ range }: Variable): ValueType {
  return range.min < 0 ? "int" : "byte";
}
