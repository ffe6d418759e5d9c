// The definition of a step. It is written to be read; searches run the compiled engine, and every
// trace that they find is replayed here.

import { evaluate, Fault, isTrue, orFault, slotOf } from "../../model/evaluate.js";
import type { Place } from "../../model/expression.js";
import { applyUnary } from "../../model/operators.js";
import type { Step } from "../../model/step.js";
import {
  isRendezvous,
  locationOf,
  type Buffer,
  type System,
  type Transition,
} from "../../model/system.js";
import { typeOf, type State } from "../../model/variable.js";

/** Every step from a state, faulting ones included. A deadlock has none. */
export function stepsFrom(model: System, state: State): Step[] {
  const candidates = model.isLockstep
    ? lockstepCandidates(model, state)
    : candidatesIn(model, state);
  return candidates.flatMap((transitions) => attempt(model, state, transitions) ?? []);
}

/** The transitions that could make a step, if their guards allow. */
function candidatesIn(model: System, state: State): Transition[][] {
  const locations = model.processes.map((process) => locationOf(process, state));
  const committed = locations.filter((location) => location.isCommitted);
  const offered = (committed.length > 0 ? committed : locations).flatMap(
    (each) => each.transitions,
  );

  return offered.flatMap((transition): Transition[][] => {
    const { sync } = transition;
    if (!sync) return [[transition]];
    const { buffer } = sync.channel;
    if (buffer) {
      const blockedAt = sync.kind === "send" ? buffer.capacity : 0;
      return state[buffer.length.slot] === blockedAt ? [] : [[transition]];
    }
    return offered
      .filter((other) => isRendezvous(transition, other))
      .map((other) => [transition, other]);
  });
}

function lockstepCandidates(model: System, state: State): Transition[][] {
  const choices = model.processes.map((process) =>
    locationOf(process, state).transitions.filter(
      ({ guard }) => orFault(() => isTrue(guard, state)) !== false,
    ),
  );
  if (choices.some((choice) => choice.length === 0)) return [];
  return choices.reduce<Transition[][]>(
    (partial, choice) => partial.flatMap((chosen) => choice.map((next) => [...chosen, next])),
    [[]],
  );
}

/** Tests the guards in order, and then takes the transitions in order. */
export function attempt(
  model: System,
  state: State,
  transitions: readonly Transition[],
): Step | undefined {
  let culprit = transitions[0];
  const outcome = orFault((): Execution | undefined => {
    for (culprit of transitions) if (!isTrue(culprit.guard, state)) return undefined;
    const execution = new Execution(model, state);
    for (culprit of transitions) {
      if (model.isLockstep) execution.merge(new Execution(model, state).take(culprit));
      else execution.take(culprit);
    }
    return execution;
  });
  if (outcome instanceof Fault) return { transitions, fault: outcome, culprit };
  return outcome && { transitions, next: outcome.state, message: outcome.message };
}

/** A step under way, on its own copy of the state. */
class Execution {
  readonly state: State;
  message: number[] = [];
  private readonly stored = new Map<number, Place | undefined>();

  constructor(
    private readonly model: System,
    before: State,
  ) {
    this.state = before.slice();
  }

  take({ process, to, sync, effects }: Transition): this {
    const { slot } = this.model.processes[process].location;
    this.state[slot] = to;
    this.stored.set(slot, undefined);

    if (sync?.kind === "send") {
      const { types, buffer } = sync.channel;
      const values = sync.values.map((value) => evaluate(value, this.state));
      this.message = types ? values.map((value, i) => applyUnary(types[i], value)) : values;
      if (buffer) this.enqueue(buffer);
    } else if (sync) {
      if (sync.channel.buffer) this.dequeue(sync.channel.buffer);
      sync.targets.forEach((target, i) => this.store(target, this.message[i]));
    }
    for (const { target, value } of effects) this.store(target, evaluate(value, this.state));
    return this;
  }

  /** Adds what another process did in the same lockstep. */
  merge(other: Execution): void {
    for (const [slot, place] of other.stored) {
      if (place && this.stored.has(slot))
        throw new Fault(place, "two processes store to it in one step");
      this.state[slot] = other.state[slot];
      this.stored.set(slot, place);
    }
  }

  private store(place: Place, value: number): void {
    const slot = slotOf(place, this.state);
    const { min, max } = place.variable.range;
    if (this.model.overflow === "error" && (value < min || value > max)) {
      throw new Fault(place, `value ${value} is outside ${min}..${max}`);
    }
    this.state[slot] = applyUnary(typeOf(place.variable), value);
    this.stored.set(slot, place);
  }

  private enqueue({ length, fields }: Buffer): void {
    const position = this.state[length.slot]++;
    fields.forEach((field, i) => (this.state[field.slot + position] = this.message[i]));
  }

  private dequeue({ length, fields, capacity }: Buffer): void {
    this.state[length.slot]--;
    this.message = fields.map(({ slot }) => this.state[slot]);
    for (const { slot } of fields) {
      this.state.copyWithin(slot, slot + 1, slot + capacity);
      this.state[slot + capacity - 1] = 0;
    }
  }
}
