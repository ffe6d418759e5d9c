import type { Workspace } from "../../kernel/workspace.js";
import type { Action } from "../../model/actions.js";
import { fixedIndex } from "../../model/expression.js";
import type { Transition } from "../../model/system.js";
import type { Program } from "./program.js";
import { BAIL_OUT, linkCode } from "./script.js";

/**
 * `expand` for `system sync`. The generated code moves each process alone; a step combines one
 * such move of each, by the bits that they changed.
 */
export function lockstepExpander(
  { model, actions, layout, code }: Program,
  workspace: Workspace,
  current: Int32Array,
  roomFor: (count: number) => Int32Array,
  nameStep?: (successor: number, transitions: readonly Transition[]) => void,
): (count: number) => number {
  const { width } = layout;
  const processCount = model.processes.length;
  const moves = workspace.array(actions.length * width);
  const movers = workspace.array(actions.length);
  const moveAlone = linkCode(code, workspace, {
    current,
    successors: moves,
    actions: movers,
  });
  const processOf = Int32Array.from(actions, ({ transitions }) => transitions[0].process);
  const sharedSlots = actions.map(globalSlotsOf);
  const storedInStep = new Float64Array(
    model.variables.reduce((sum, each) => sum + each.initial.length, 0),
  );
  const firstMove = new Int32Array(processCount + 1);
  const chosen = new Int32Array(processCount);
  let step = 0;

  function combine(successors: Int32Array, at: number): void {
    step++;
    successors.set(current, at);
    for (const move of chosen) {
      for (const slot of sharedSlots[movers[move]]) {
        // Two processes may have stored to one place: let the interpreter tell.
        if (storedInStep[slot] === step) throw BAIL_OUT;
        storedInStep[slot] = step;
      }
      for (let word = 0; word < width; word++)
        successors[at + word] ^= moves[move * width + word] ^ current[word];
    }
  }

  return (count: number): number => {
    const moveCount = moveAlone(0);
    for (let process = 0, move = 0; process < processCount; process++) {
      chosen[process] = move;
      while (move < moveCount && processOf[movers[move]] === process) move++;
      if (move === chosen[process]) return count;
      firstMove[process + 1] = move;
    }
    for (let turning = 0; turning >= 0; count++) {
      combine(roomFor(count + 1), count * width);
      nameStep?.(
        count,
        Array.from(chosen, (move) => actions[movers[move]].transitions[0]),
      );
      for (
        turning = processCount - 1;
        turning >= 0 && ++chosen[turning] === firstMove[turning + 1];
        turning--
      ) {
        chosen[turning] = firstMove[turning];
      }
    }
    return count;
  };
}

/** The slots of global variables that an action may store to. */
function globalSlotsOf({ updates }: Action): Int32Array {
  const slots = updates.flatMap(({ target }) => {
    const { owner, slot, initial } = target.variable;
    if (owner !== undefined) return [];
    const index = fixedIndex(target);
    return index === undefined ? initial.map((_, i) => slot + i) : [slot + index];
  });
  return Int32Array.from(new Set(slots));
}
