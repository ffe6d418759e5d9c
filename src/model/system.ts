// A model as engines get it, whatever its language: processes with guarded transitions over
// variables and channels. Every name is resolved, and every constant expression computed.

import type { Position } from "../text/source.js";
import type { Expression, ExpressionPool, Place } from "./expression.js";
import type { State, ValueType, Variable } from "./variable.js";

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
  /** The position of its process in `System.processes`; -1 in the property process. */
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

export interface System {
  /** It has made every expression here, and makes those of properties too. */
  readonly pool: ExpressionPool;
  /** At least one, and no two alike. */
  readonly initialStates: readonly State[];
  readonly variables: readonly Variable[];
  readonly channels: readonly Channel[];
  /** Without the property process. */
  readonly processes: readonly SystemProcess[];
  readonly property?: Process;
  /** Every step moves every process, as under DVE's `system sync`. */
  readonly isLockstep: boolean;
  /** Whether some transition has a `cost` or a `time`. */
  readonly hasCosts: boolean;
  /** What storing a value that does not fit does. */
  readonly overflow: "error" | "wrap";
}

/** Where the parts of a model are declared; for a transition, its guard if it has one. */
export type Places = Map<Variable | Channel | Location | Transition | Assertion, Position>;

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
}: System): Map<Channel, Record<Sync["kind"], Transition[]>> {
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

export function locationOf(process: SystemProcess, state: State): Location {
  return process.locations[state[process.location.slot]];
}

export function isRendezvous(sender: Transition, receiver: Transition): boolean {
  return (
    sender.sync?.kind === "send" &&
    receiver.sync?.kind === "receive" &&
    sender.sync.channel === receiver.sync.channel &&
    sender.process !== receiver.process
  );
}
