// Where DiVinE 2.4 departs from its specification, and a model can tell. Sharing a variable is no
// proof, so each difference is shown by taking a step in both ways on some state.

import type { Action } from "../../model/actions.js";
import { evaluate, Fault, orFault, sameState } from "../../model/evaluate.js";
import {
  conjunctsOf,
  fixedIndex,
  partsOf,
  type Expression,
  type Place,
} from "../../model/expression.js";
import { expressionsOf, type Sync, type System, type Transition } from "../../model/system.js";
import type { State, Variable } from "../../model/variable.js";
import { attempt } from "./interpreter.js";

const SAMPLES = 8;
/** In values of states made, over a whole model: a warning is not worth a wait. */
const BUDGET = 2_000_000;
const COST_OF_A_SAMPLE = 500;

interface Departure {
  readonly text: string;
  /** Whether the text of a step leaves room for it. */
  readonly mayShow: (step: readonly Transition[], model: System) => boolean;
  /** Transitions that do, one after another, what DiVinE does in this respect. */
  readonly inDivine: (step: readonly Transition[], state: State) => Transition[];
}

const DEPARTURES: readonly Departure[] = [
  {
    text: "the sender's effects run first here, and last in DiVinE",
    mayShow([sender, receiver], { processes }) {
      if (!receiver) return false;
      const moved = processes[receiver.process].location;
      return clash(effectsOf(sender), [...targetsOf(receiver), ...effectsOf(receiver)], moved);
    },
    inDivine: ([sender, receiver]) => [
      { ...sender, effects: [] },
      receiver,
      { ...sender, sync: undefined },
    ],
  },
  {
    text: "the effects run after the send or receive here, and before it in DiVinE",
    mayShow: ([own]) =>
      own.sync?.channel.buffer !== undefined &&
      clash(effectsOf(own), itemsOf(own), own.sync.channel.buffer.length),
    inDivine: ([own]) => [
      { ...own, sync: undefined },
      { ...own, effects: [] },
    ],
  },
  {
    text: "the message is computed after the move here, and before it in DiVinE",
    mayShow: ([sender], { processes }) =>
      sender.sync?.kind === "send" &&
      variablesIn(sender.sync.values).has(processes[sender.process].location),
    inDivine: (step, state) => step.map((each) => withItemsFixed(each, "send", state)),
  },
  {
    text: "an index sees the items received before it here, and not in DiVinE",
    mayShow: (step) => {
      const targets = step.flatMap(targetsOf).flatMap(({ written }) => written ?? []);
      const indexed = variablesIn(targets.map(({ index }) => index));
      return targets.length > 1 && targets.some(({ variable }) => indexed.has(variable));
    },
    inDivine: (step, state) => step.map((each) => withItemsFixed(each, "receive", state)),
  },
];

/** Each transition that begins such a step, once, with what differs. */
export function* differencesFromDivine(
  model: System,
  actions: readonly Action[],
): Iterable<[Transition, string]> {
  const reported = new Set<Transition>();
  let budget = BUDGET;

  function shows({ inDivine }: Departure, step: readonly Transition[]): boolean {
    const [initial] = model.initialStates;
    for (
      let sample = 0;
      sample < SAMPLES && (budget -= initial.length + COST_OF_A_SAMPLE) >= 0;
      sample++
    ) {
      const state = sampleState(model, initial, step, sample);
      const ours = attempt(model, state, step)?.next;
      const theirs = ours && orFault(() => attempt(model, state, inDivine(step, state))?.next);
      if (ours && theirs && !(theirs instanceof Fault) && !sameState(ours, theirs)) return true;
    }
    return false;
  }

  for (const { transitions: step } of actions) {
    const [first, receiver] = step;
    if (!first.sync || reported.has(first)) continue;
    const difference =
      DEPARTURES.find((each) => budget > 0 && each.mayShow(step, model) && shows(each, step))
        ?.text ??
      (receiver && writtenByBoth(first, receiver));
    if (!difference) continue;
    reported.add(first);
    const what = receiver ? `this rendezvous with line ${receiver.line}` : "this step";
    yield [
      first,
      `${what} can have another result in DiVinE: ${difference}; if you do not use DiVinE, --silence effect-order hides this`,
    ];
  }
}

function writtenByBoth(sender: Transition, receiver: Transition): string | undefined {
  const shared = sender.effects.find(({ target }) =>
    receiver.effects.some((other) => other.target.variable === target.variable),
  );
  return (
    shared && `both sides write "${shared.target.variable.name}", which DiVinE takes for an error`
  );
}

/** A value that is computed, or a place that is stored to. */
interface Use {
  readonly expression: Expression;
  readonly written?: Place;
}

function effectsOf({ effects }: Transition): Use[] {
  return effects.flatMap(({ target, value }) => [
    { expression: target, written: target },
    { expression: value },
  ]);
}

function targetsOf({ sync }: Transition): Use[] {
  return sync?.kind === "receive"
    ? sync.targets.map((target) => ({ expression: target, written: target }))
    : [];
}

function itemsOf(transition: Transition): Use[] {
  const { sync } = transition;
  return sync?.kind === "send"
    ? sync.values.map((expression) => ({ expression }))
    : targetsOf(transition);
}

/** Whether one side writes what the other uses. The second also writes `changed`. */
function clash(first: readonly Use[], second: readonly Use[], changed: Variable): boolean {
  const [ours, theirs] = [first, second].map((uses) =>
    variablesIn(uses.map(({ expression }) => expression)),
  );
  const writesTo = (uses: readonly Use[], used: Set<Variable>): boolean =>
    uses.some(({ written }) => written && used.has(written.variable));
  return ours.has(changed) || writesTo(first, theirs) || writesTo(second, ours);
}

function variablesIn(expressions: readonly Expression[]): Set<Variable> {
  return new Set(
    [...partsOf(expressions)].flatMap((part) => (part.kind === "place" ? part.variable : [])),
  );
}

/** With the values of a send, or the indices of a receive, as they are before the step. */
function withItemsFixed(transition: Transition, kind: Sync["kind"], state: State): Transition {
  const { sync } = transition;
  if (sync?.kind !== kind) return transition;
  const fixed = (part: Expression): Expression => ({
    ...part,
    kind: "constant",
    value: evaluate(part, state),
  });
  return {
    ...transition,
    sync:
      sync.kind === "send"
        ? { ...sync, values: sync.values.map(fixed) }
        : {
            ...sync,
            targets: sync.targets.map((target) => ({ ...target, index: fixed(target.index) })),
          },
  };
}

/** Small values in what a step uses, those that its guards ask for outright, and a channel that is ready. */
function sampleState(
  model: System,
  initial: State,
  step: readonly Transition[],
  sample: number,
): State {
  const state = initial.slice();
  const buffer = step[0].sync?.channel.buffer;
  const isReceiving = buffer && step[0].sync?.kind === "receive";
  const variables = [...variablesIn(step.flatMap(expressionsOf))].filter(
    ({ role }) => role === "data",
  );
  for (const { slot, initial: values } of sample > 0
    ? [...variables, ...(isReceiving ? buffer.fields : [])]
    : []) {
    for (let i = 0; i < values.length; i++)
      state[slot + i] =
        Math.imul(sample + SAMPLES * (slot + i), 0x9e3779b1) >>> (30 + (sample & 1));
  }
  if (isReceiving) state[buffer.length.slot] = buffer.capacity;
  for (const { process, from, guard } of step) {
    for (const test of conjunctsOf(guard)) satisfy(test, state);
    state[model.processes[process].location.slot] = from;
  }
  return state;
}

function satisfy(test: Expression, state: State): void {
  if (test.kind !== "binary" || !["==", ">", ">="].includes(test.operator)) return;
  const { left, right } = test;
  if (left.kind !== "place" || right.kind !== "constant") return;
  const index = fixedIndex(left);
  if (index !== undefined)
    state[left.variable.slot + index] = right.value + Number(test.operator === ">");
}
