import {
  conjunctsOf,
  fixedIndex,
  partsOf,
  type Expression,
  type Place,
} from "../dve/expression.js";
import type { Model, Transition, Variable } from "../dve/model.js";
import type { Action } from "../system/actions.js";
import { initialState, sameState, type State } from "../system/evaluate.js";
import { attempt } from "../system/interpreter.js";

const SAMPLES = 8;
/** In values of states made, over a whole model: a warning is not worth a wait. */
const BUDGET = 2_000_000;
const COST_OF_A_SAMPLE = 500;

/**
 * The senders, each with one receiver, for which DiVinE's order of effects gives another result than
 * ours. Sharing a variable is no proof, so each is shown by running both orders on some state.
 */
export function* orderDependentRendezvous(
  model: Model,
  actions: readonly Action[],
): Iterable<readonly Transition[]> {
  const reported = new Set<Transition>();
  let budget = BUDGET;
  let initial: State | undefined;
  for (const { transitions } of actions) {
    const [sender, receiver] = transitions;
    if (!receiver || sender.effects.length === 0 || reported.has(sender)) continue;
    const [first, second] = [accessesOf(sender), accessesOf(receiver)];
    const moved = model.processes[receiver.process].location;
    const clashes =
      first.written.some((each) => second.used.has(each)) ||
      [moved, ...second.written].some((each) => first.used.has(each));
    if (!clashes) continue;

    initial ??= initialState(model);
    const inDivinesOrder = [{ ...sender, effects: [] }, receiver, { ...sender, sync: undefined }];
    for (let sample = 0; sample < SAMPLES && !reported.has(sender); sample++) {
      if ((budget -= initial.length + COST_OF_A_SAMPLE) < 0) return;
      const state = sampleState(
        model,
        initial,
        transitions,
        [...first.used, ...second.used],
        sample,
      );
      const [ours, theirs] = [transitions, inDivinesOrder].map(
        (order) => attempt(model, state, order)?.next,
      );
      if (!ours || !theirs || sameState(ours, theirs)) continue;
      reported.add(sender);
      yield transitions;
    }
  }
}

/** Of the effects, and of the places received into. */
function accessesOf({ sync, effects }: Transition): { written: Variable[]; used: Set<Variable> } {
  const targets = [
    ...(sync?.kind === "receive" ? sync.targets : []),
    ...effects.map(({ target }) => target),
  ];
  const parts = [...partsOf([...targets, ...effects.map(({ value }) => value)])];
  return {
    written: targets.map(({ variable }) => variable),
    used: new Set(
      parts.filter((part): part is Place => part.kind === "place").map(({ variable }) => variable),
    ),
  };
}

/** Small values in the given variables, and those that the guards ask for outright. */
function sampleState(
  model: Model,
  initial: State,
  transitions: readonly Transition[],
  variables: readonly Variable[],
  sample: number,
): State {
  const state = initial.slice();
  for (const { role, slot, initial: values } of sample > 0 ? variables : []) {
    for (let i = 0; role === "data" && i < values.length; i++)
      state[slot + i] = Math.imul(sample + SAMPLES * (slot + i), 0x9e3779b1) >>> 30;
  }
  for (const { process, from, guard } of transitions) {
    for (const test of conjunctsOf(guard)) satisfy(test, state);
    state[model.processes[process].location.slot] = from;
  }
  return state;
}

function satisfy(test: Expression, state: State): void {
  if (test.kind !== "binary" || test.operator !== "==") return;
  const { left, right } = test;
  if (left.kind !== "place" || right.kind !== "constant") return;
  const index = fixedIndex(left);
  if (index !== undefined) state[left.variable.slot + index] = right.value;
}
