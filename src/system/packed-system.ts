import type { Transition } from "../dve/model.js";
import { BAIL_OUT, link } from "./compiler/script.js";
import { initialState, type State } from "./evaluate.js";
import { stepsFrom } from "./interpreter.js";
import { pack, unpack } from "./layout.js";
import { lockstepExpander } from "./lockstep.js";
import type { Program } from "./program.js";

/** A caller may let this many successors gather before it expands one more state. */
const BACKLOG = 256;

/** The compiled engine: successors of packed states, with nothing allocated. */
export class PackedSystem {
  readonly width: number;
  readonly backlog: number = BACKLOG;
  readonly initial: Int32Array;
  /** The state to expand. */
  readonly current: Int32Array;
  /** States end to end. `expand` may replace the array by a longer one. */
  successors: Int32Array;
  /** For each successor, the id of the action that led to it; meaningless under `system sync`. */
  readonly actions: Int32Array;
  /** The faulting steps of the state that was expanded last. */
  faults: number = 0;

  private readonly generated: (count: number) => number;
  private actionIds?: Map<string, number>;

  constructor(readonly program: Program) {
    const { model, layout, source } = program;
    const capacity = BACKLOG + mostEnabledActions(program);
    this.width = layout.width;
    this.initial = pack(model, layout, initialState(model));
    this.current = this.initial.slice();
    this.successors = new Int32Array(capacity * this.width);
    this.actions = new Int32Array(capacity);
    this.generated = model.isLockstep
      ? lockstepExpander(program, this.current, (count) => this.roomFor(count))
      : link(source, { current: this.current, successors: this.successors, actions: this.actions });
  }

  /** Appends the successors of `current` to the first `count` ones, and gives the new count. */
  expand(count: number): number {
    this.faults = 0;
    try {
      return this.generated(count);
    } catch (thrown) {
      if (thrown !== BAIL_OUT) throw thrown;
      return this.interpret(count);
    }
  }

  unpack(packed: Int32Array): State {
    return unpack(this.program.model, this.program.layout, packed);
  }

  private interpret(count: number): number {
    const { model, layout, actions } = this.program;
    this.actionIds ??= new Map(
      actions.map(({ transitions, id }) => [keyOfTransitions(transitions), id]),
    );
    for (const { next, transitions } of stepsFrom(model, this.unpack(this.current))) {
      if (!next) this.faults++;
      else {
        this.roomFor(count + 1).set(pack(model, layout, next), count * this.width);
        this.actions[count++] = this.actionIds.get(keyOfTransitions(transitions)) ?? -1;
      }
    }
    return count;
  }

  /** Only a lockstep can outgrow the array, since its steps multiply. */
  private roomFor(count: number): Int32Array {
    if (count * this.width > this.successors.length) {
      const longer = new Int32Array(2 * count * this.width);
      longer.set(this.successors);
      this.successors = longer;
    }
    return this.successors;
  }
}

function mostEnabledActions({ model, actions }: Program): number {
  const counts = model.processes.map(({ locations }) => locations.map(() => 0));
  for (const { transitions } of actions) counts[transitions[0].process][transitions[0].from]++;
  return counts.reduce((sum, byLocation) => sum + byLocation.reduce((a, b) => Math.max(a, b)), 0);
}

export function keyOfTransitions(transitions: readonly Transition[]): string {
  return transitions.map(({ id }) => id).join();
}
