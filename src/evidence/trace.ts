import type { Path } from "../explicit/search/graphs.js";
import type {
  Trace,
  TraceState,
  TraceStep,
  TraceTransition,
  TraceValue,
} from "../interfaces/results.js";
import { stepsFrom, type CompletedStep, type FaultingStep } from "../languages/dve/interpreter.js";
import type { Atom } from "../logic/formula.js";
import { expressionOfAtom } from "../logic/state-formula.js";
import { costOfStep, fractionText, timeOfStep } from "../model/costs.js";
import { Fault, initialState, isTrue, orFault, sameState, type State } from "../model/evaluate.js";
import { qualifiedName, type Model, type Transition, type Variable } from "../model/system.js";
import { mapPausing, type Pausing } from "../util/pausing.js";

/** A run that the interpreter has confirmed. A step is absent where a deadlock repeats. */
export interface Run {
  readonly nodes: readonly State[];
  readonly steps: readonly (CompletedStep | undefined)[];
  readonly loop?: number;
}

/**
 * Replays a path that a search found, by the given transitions where there are any. If it does not
 * fit, the defect is ours.
 */
export function* confirmRun(
  model: Model,
  { nodes, loop }: Path<State>,
  by: readonly (readonly Transition[] | undefined)[] = [],
): Pausing<Run> {
  if (!sameState(nodes[0], initialState(model)))
    throw new Error("a trace does not begin at the initial state");
  const targets = [...nodes.slice(1), ...(loop === undefined ? [] : [nodes[loop]])];
  const steps = yield* mapPausing(targets, (target, i) => {
    const possible = stepsFrom(model, nodes[i]);
    if (possible.length === 0 && sameState(nodes[i], target)) return undefined;
    const step = possible.find(
      (each): each is CompletedStep =>
        !!each.next &&
        sameState(each.next, target) &&
        sameTransitions(each.transitions, by[i] ?? each.transitions),
    );
    if (!step) throw new Error(`step ${i + 1} of a trace does not replay`);
    return step;
  });
  // Even a finite path may have stuttered at a deadlock, to let a formula count on.
  const stuck = steps.indexOf(undefined);
  if (stuck >= 0)
    return { nodes: nodes.slice(0, stuck + 1), steps: steps.slice(0, stuck + 1), loop: stuck };
  return tighten({ nodes, steps, loop });
}

function sameTransitions(a: readonly Transition[] = [], b: readonly Transition[] = []): boolean {
  return a.length === b.length && a.every((transition, i) => transition === b[i]);
}

/** The shortest way to write the very same infinite run. */
function tighten(run: Run): Run {
  const { nodes, steps, loop } = run;
  if (loop === undefined) return run;
  const alike = (i: number, j: number): boolean =>
    sameState(nodes[i], nodes[j]) && sameTransitions(steps[i]?.transitions, steps[j]?.transitions);
  const cycle = nodes.slice(loop);
  const repeatsAfter = (period: number): boolean =>
    cycle.length % period === 0 && cycle.every((_, i) => alike(loop + i, loop + (i % period)));
  let period = 1;
  while (!repeatsAfter(period)) period++;
  let start = loop;
  while (start > 0 && alike(start - 1, start - 1 + period)) start--;
  return {
    nodes: nodes.slice(0, start + period),
    steps: steps.slice(0, start + period),
    loop: start,
  };
}

export function* traceOf(
  model: Model,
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

export function describeState({ variables, channels }: Model, state: State): TraceState {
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
  model: Model,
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
  model: Model,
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
