// Node hands a signal to the program only between two events, and one operation on decision diagrams
// can take minutes. But it can end a script at Ctrl-C, wherever that is.

import type { Context } from "node:vm";

let onInterrupt: (() => void) | undefined;
let context: Context | undefined;

/** For a program that has the process to itself. The handler must abort the signal of every search. */
export function allowInterrupts(handler: (() => void) | undefined): void {
  onInterrupt = handler;
}

export function allowsInterrupts(): boolean {
  return onInterrupt !== undefined;
}

/** After Ctrl-C it gives nothing, and whatever the work was changing may be in pieces. */
export function interruptibly<Result>(work: () => Result): Result | undefined {
  const vm = process.getBuiltinModule("node:vm");
  context ??= vm.createContext();
  context.work = work;
  try {
    return vm.runInContext("work()", context, {
      breakOnSigint: true,
      displayErrors: false,
    }) as Result;
  } catch (error) {
    if ((error as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    onInterrupt?.();
    return undefined;
  }
}
