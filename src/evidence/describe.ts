// States and steps in the names of the model.

import type { TraceState, TraceStep, TraceTransition, TraceValue } from "../interfaces/trace.js";
import { costOfStep, fractionText, timeOfStep } from "../model/costs.js";

import type { CompletedStep, FaultingStep } from "../model/step.js";
import type { System, Transition } from "../model/system.js";
import { qualifiedName, type State, type Variable } from "../model/variable.js";

export function describeState({ variables, channels }: System, state: State): TraceState {
  const valueOf = ({ slot, initial, isArray, locationNames }: Variable): TraceValue =>
    isArray
      ? [...state.subarray(slot, slot + initial.length)]
      : (locationNames?.[state[slot]] ?? state[slot]);
  const entries = variables
    .filter(({ role }) => role === "data" || role === "location")
    .map((variable): [string, TraceValue] => [qualifiedName(variable), valueOf(variable)]);
  for (const { name, buffer } of channels) {
    if (!buffer) continue;
    const length = state[buffer.length.slot];
    entries.push([
      name,
      Array.from({ length }, (_, i) => buffer.fields.map(({ slot }) => state[slot + i])),
    ]);
  }
  // Unlike assignment, this treats `__proto__` as any other name.
  return Object.fromEntries(entries);
}

export function describeStep(
  model: System,
  step: Omit<CompletedStep, "next"> | FaultingStep | undefined,
): TraceStep {
  if (!step) return { transitions: [], stuttering: true };
  const transitions = step.transitions.map((transition) => describeTransition(model, transition));
  const channel = step.transitions[0].sync?.channel.name;
  const cost = model.hasCosts ? costOfStep(step.transitions) : undefined;
  return {
    transitions,
    ...(channel !== undefined && !step.fault && { channel, message: step.message }),
    ...(cost && { cost: fractionText(cost), time: timeOfStep(step.transitions) }),
  };
}

export function describeTransition(
  model: System,
  { process, from, to, line, sync }: Transition,
): TraceTransition {
  const { name, locations } = model.processes[process];
  return {
    process: name,
    from: locations[from].name,
    to: locations[to].name,
    line,
    ...(sync && { sync: sync.kind }),
  };
}
