// A model as engines get it, whatever its language: processes with guarded transitions over
// variables and channels. Every name is resolved, and every constant expression computed.

import type { Position } from "../text/source.js";
import { lengthened } from "../util/arrays.js";
import type { Type } from "./types.js";
import { type Expression, type ExpressionPool, type Place } from "./expression.js";
import type { ValueType } from "./range.js";
import type { Symmetry } from "./symmetry.js";
import type { Buffer, State, Variable } from "./variable.js";
import { isTrue } from "./evaluate.js";

export interface Channel {
  readonly name: string;
  /** Of the items of a message. Absent on an untyped channel. */
  readonly items?: readonly Type[];
  /** For each cell of a message: the cast that sending applies. */
  readonly casts?: readonly (ValueType | undefined)[];
  /** Absent on a rendezvous channel. */
  readonly buffer?: Buffer;
}

export type Sync =
  | { readonly kind: "send"; readonly channel: Channel; readonly values: readonly Expression[] }
  | {
      readonly kind: "receive";
      readonly channel: Channel;
      readonly targets: readonly Place[];
      /** Of the message in a buffer that it takes; by default 0. */
      readonly position?: number;
      /** In a rendezvous: what must be true, with the message in its targets. Those are temporaries then. */
      readonly accepts?: Expression;
    };

/** A name with its value in the state before a step. */
export interface Argument {
  readonly name: string;
  readonly type: Type;
  readonly cells: readonly Expression[];
}

/** One way for a condition to be false, in the words of the model. */
export interface Failure {
  readonly test: Expression;
  /** The conjunct that is false then, and the values of its quantifiers. */
  readonly text: string;
  readonly arguments: readonly Argument[];
  /** The test is whether the binders of a transition have these values at all. */
  readonly isOfBinders?: boolean;
}

/** What the model says where a transition comes from. Several may share it. */
export interface WrittenTransition {
  readonly name?: string;
  /** With its binders, such as `grant(m : inbox[i])`. */
  readonly heading: string;
  readonly clauses: readonly string[];
  readonly fairness?: "weak" | "strong";
}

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
  /** Those that share it are one transition to their writer, split by source, by channel or by message. */
  readonly whole?: number;
  /** To temporaries. They are run before anything else of the step. */
  readonly bindings?: readonly Assignment[];
  /** These three are absent if the text has just a guard, a sync and assignments of numbers. */
  readonly written?: WrittenTransition;
  readonly arguments?: readonly Argument[];
  /** Their texts are whole sentences. */
  readonly failures?: readonly Failure[];
  readonly cost: readonly [numerator: number, denominator: number];
  readonly time: number;
  readonly line: number;
}

export interface Location {
  /** Empty, if its process declares none. */
  readonly name: string;
  readonly isCommitted: boolean;
  readonly isAccepting: boolean;
  /** For reports; the engines go by `System.properEnd`. */
  readonly isEnd?: boolean;
  readonly assertions: readonly Assertion[];
  /** The transitions that leave it. */
  readonly transitions: readonly Transition[];
}

export interface Assertion {
  readonly condition: Expression;
  readonly failures?: readonly Failure[];
  readonly line: number;
}

export interface Process {
  readonly name: string;
  readonly locations: readonly Location[];
  readonly initial: number;
  /** The name of what it is an instance of. */
  readonly template?: string;
  readonly fairness?: "weak" | "strong";
  /** It is no process of the model, but loses the messages of the channel that has its name. */
  readonly isLoss?: boolean;
}

export interface SystemProcess extends Process {
  /** Holds the position, in `locations`, of where the process is. */
  readonly location: Variable;
}

export interface System {
  readonly kind: "processes";
  /** It has made every expression here, and makes those of properties too. */
  readonly pool: ExpressionPool;
  /** At least one, and no two alike. */
  readonly initialStates: readonly State[];
  readonly variables: readonly Variable[];
  readonly temporaries?: readonly Variable[];
  readonly channels: readonly Channel[];
  /** Without the property process. */
  readonly processes: readonly SystemProcess[];
  readonly property?: Process;
  /** Where this is true, a state with no step is no deadlock. It reads only locations. */
  readonly properEnd?: Expression;
  /** Every step moves every process, as under DVE's `system sync`. */
  readonly isLockstep: boolean;
  /** Whether some transition has a `cost` or a `time`. */
  readonly hasCosts: boolean;
  /** What storing a value that does not fit does. */
  readonly overflow: "error" | "wrap";
  /** Absent if the state has no scalarset. */
  readonly symmetry?: Symmetry;
}

/** Where the parts of a model are declared; for a transition, its guard if it has one. */
export type Places = Map<Variable | Channel | Location | Transition | Assertion, Position>;

export function transitionsOf(process: Process): Transition[] {
  return process.locations.flatMap((location) => location.transitions);
}

/** All that is written in a transition, the places that it stores to included. */
export function expressionsOf({
  guard,
  sync,
  effects,
  bindings = [],
}: Pick<Transition, "guard" | "sync" | "effects" | "bindings">): Expression[] {
  const items =
    sync?.kind === "send" ? sync.values : [sync?.targets ?? [], sync?.accepts ?? []].flat();
  return [
    guard,
    ...items,
    ...[...bindings, ...effects].flatMap(({ target, value }) => [target, value]),
  ];
}

/** A copy, with room for the temporaries that some assignments store to. */
export function withTemporaries(
  state: State,
  stores: readonly Pick<Assignment, "target">[],
): State {
  return lengthened(
    state,
    stores.reduce((end, { target }) => Math.max(end, target.variable.slot + 1), state.length),
  );
}

/** The cells of a message as they are sent. */
export function messageOf(
  pool: ExpressionPool,
  { channel, values }: Sync & { kind: "send" },
): Expression[] {
  return values.map((value, i) =>
    channel.casts?.[i] ? pool.unary(channel.casts[i], value) : value,
  );
}

/** The same as expressions over the state before the step. */
export function sentBy(
  { pool, processes }: System,
  sender: Transition,
  sync: Sync & { kind: "send" },
): Expression[] {
  const moved = new Map<Expression, Expression>().set(
    pool.place(processes[sender.process].location),
    pool.constant(sender.to),
  );
  for (const { target, value } of sender.bindings ?? []) moved.set(target, value);
  return messageOf(pool, sync).map((cell) => pool.substituted(cell, moved));
}

/** Whether the receiver of a rendezvous takes the message, as a test of the state before the step. */
export function acceptanceOf(system: System, sender: Transition, { sync }: Transition): Expression {
  const { pool } = system;
  if (sender.sync?.kind !== "send" || sync?.kind !== "receive" || !sync.accepts)
    return pool.constant(1);
  const message = sentBy(system, sender, sender.sync);
  const received = new Map<Expression, Expression>(
    sync.targets.map((target, i) => [target, message[i]]),
  );
  return pool.substituted(sync.accepts, received);
}

/** Of a sync on a buffered channel: that there is room, or a message to take. */
export function readinessOf(
  pool: ExpressionPool,
  sync: Sync,
  { length, capacity }: Buffer,
): Expression {
  return sync.kind === "send"
    ? pool.binary("<", pool.place(length), pool.constant(capacity))
    : pool.binary(">", pool.place(length), pool.constant(sync.position ?? 0));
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

export function endsProperly({ properEnd }: System, state: State): boolean {
  return properEnd !== undefined && isTrue(properEnd, state);
}

export function isRendezvous(sender: Transition, receiver: Transition): boolean {
  return (
    sender.sync?.kind === "send" &&
    receiver.sync?.kind === "receive" &&
    sender.sync.channel === receiver.sync.channel &&
    sender.process !== receiver.process
  );
}
