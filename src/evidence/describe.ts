// Runs, states and steps in the names of the model.

import type {
  Trace,
  TraceState,
  TraceStep,
  TraceTransition,
  TraceValue,
} from "../interfaces/results.js";
import type { Atom } from "../logic/formula.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { costOfStep, fractionText, timeOfStep } from "../model/costs.js";
import { Fault, isTrue, orFault } from "../model/evaluate.js";
import type { CompletedStep, FaultingStep } from "../model/step.js";
import type { System, Transition } from "../model/system.js";
import { qualifiedName, type State, type Variable } from "../model/variable.js";
import { mapPausing, type Pausing } from "../util/pausing.js";
import type { Run } from "./run.js";

export function* traceOf(
  model: System,
  { nodes, steps, loop }: Run,
  atoms?: readonly Atom[],
): Pausing<Trace> {
  const valueIn = (atom: Atom, state: State): boolean | null => {
    const value = orFault(() => isTrue(expressionOfAtom(atom), state));
    return value instanceof Fault ? null : value;
  };
  const valued = [];
  for (const atom of atoms ?? [])
    valued.push({
      text: atom.text,
      values: yield* mapPausing(nodes, (state) => valueIn(atom, state)),
    });
  return {
    states: yield* mapPausing(nodes, (state) => describeState(model, state)),
    steps: yield* mapPausing(steps, (step) => describeStep(model, step)),
    loop: loop ?? null,
    atoms: atoms && valued,
  };
}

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
