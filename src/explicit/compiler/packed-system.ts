import { Workspace } from "../../kernel/workspace.js";
import { actionStepsFrom } from "../../model/action-steps.js";
import type { Transition } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import { lengthened } from "../../util/arrays.js";
import { pack, unpack } from "./layout.js";
import { lockstepExpander } from "./lockstep.js";
import { Observer, type ObserverProgram } from "./observer.js";
import type { Program } from "./program.js";
import { BAIL_OUT, linkCode } from "./script.js";

/** A caller may let this many successors gather before it expands one more state. */
const BACKLOG = 256;

/**
 * Successors of packed states, with nothing allocated. Generated code has its arrays as constants,
 * so it takes no arguments: a search copies a state into `current`, which `expand` and every
 * `observer` then read. `successors`, `actions` and `faults` hold the result until the next `expand`.
 */
export class PackedSystem {
  readonly width: number;
  readonly backlog: number = BACKLOG;
  readonly initialStates: readonly Int32Array[];
  readonly workspace: Workspace;
  /** The state to expand. */
  readonly current: Int32Array;
  /** States end to end. `expand` may replace the array by a longer one. */
  successors: Int32Array;
  /** For each successor, the id of its step, which outside `system sync` is that of an action. */
  actions: Int32Array;
  /** The faulting steps of the state that was expanded last. */
  faults: number = 0;

  /** `expand` without the interpreter: it throws `BAIL_OUT` at a fault. */
  readonly generated: (count: number) => number;
  private readonly stepIds = new Map<string, number>();
  /** By id. Under `system sync` a step gets its id when it is first taken. */
  private readonly steps: (readonly Transition[])[];

  /** Under `system sync`, ids of steps cost time, and are made only with `namesSteps`. */
  constructor(
    readonly program: Program,
    private readonly namesSteps: boolean = false,
  ) {
    const { model, layout, code } = program;
    const capacity = BACKLOG + mostEnabledActions(program);
    this.steps = model.isLockstep ? [] : program.actions.map(({ transitions }) => transitions);
    this.width = layout.width;
    this.initialStates = model.initialStates.map((state) => pack(model, layout, state));
    this.workspace = new Workspace(8 * capacity * this.width + code.constants.length);
    this.current = this.workspace.array(this.width);
    this.current.set(this.initialStates[0]);
    this.successors = this.workspace.array(capacity * this.width);
    this.actions = this.workspace.array(capacity);
    this.generated = model.isLockstep
      ? lockstepExpander(
          program,
          this.workspace,
          this.current,
          (count) => this.roomFor(count),
          namesSteps
            ? (successor, transitions) => (this.actions[successor] = this.idOf(transitions))
            : undefined,
        )
      : linkCode(code, this.workspace, {
          current: this.current,
          successors: this.successors,
          actions: this.actions,
        });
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

  observer(program: ObserverProgram): Observer {
    return new Observer(program, this.workspace, this.current);
  }

  get stepCount(): number {
    return this.steps.length;
  }

  transitionsOf(step: number): readonly Transition[] {
    return this.steps[step];
  }

  unpack(packed: Int32Array): State {
    return unpack(this.program.model, this.program.layout, packed);
  }

  /** Generated code gives up at a fault, so that it needs no way to go on from one. */
  private interpret(count: number): number {
    const { model, actions: all, layout } = this.program;
    for (const { next, actions } of actionStepsFrom(model, all, this.unpack(this.current))) {
      if (!next) this.faults++;
      else {
        this.roomFor(count + 1).set(pack(model, layout, next), count * this.width);
        const isNamed = model.isLockstep && this.namesSteps;
        this.actions[count++] = isNamed
          ? this.idOf(actions.map(({ transitions }) => transitions[0]))
          : actions[0].id;
      }
    }
    return count;
  }

  private idOf(transitions: readonly Transition[]): number {
    const key = transitions.map(({ id }) => id).join();
    const id = this.stepIds.get(key) ?? this.steps.push(transitions) - 1;
    this.stepIds.set(key, id);
    return id;
  }

  /** Only a lockstep can outgrow the array, since its steps multiply. */
  private roomFor(count: number): Int32Array {
    if (count * this.width > this.successors.length) {
      this.successors = lengthened(this.successors, 2 * count * this.width);
      this.actions = lengthened(this.actions, 2 * count);
    }
    return this.successors;
  }
}

function mostEnabledActions({ model, actions }: Program): number {
  const counts = model.processes.map(({ locations }) => locations.map(() => 0));
  for (const { transitions } of actions) counts[transitions[0].process][transitions[0].from]++;
  return counts.reduce((sum, byLocation) => sum + byLocation.reduce((a, b) => Math.max(a, b)), 0);
}
