import type { Workspace } from "../../kernel/workspace.js";
import type { Expression } from "../../model/expression.js";
import { writeChoices, type Choice } from "./choices.js";
import type { Layout } from "./layout.js";
import { BAIL_OUT, linkCode, type Code } from "./script.js";

/** A compiled table of guarded choices, such as the edges of an automaton, as plain data. */
export interface ObserverProgram {
  readonly code: Code;
  readonly longestRow: number;
}

export function compileObserver(
  rows: readonly (readonly Choice[])[],
  layout: Layout,
): ObserverProgram {
  const longestRow = rows.reduce((longest, row) => Math.max(longest, row.length), 0);
  return { code: writeChoices(rows, layout), longestRow };
}

/** Row 0 chooses the positions of the tests that are true. */
export function compileTests(tests: readonly Expression[], layout: Layout): ObserverProgram {
  return compileObserver([tests.map((guard, to) => ({ guard, to }))], layout);
}

/** Evaluates the guards of one row of such a table in the packed state `current`. */
export class Observer {
  readonly chosen: Int32Array;
  /** `choose`, for other kernels: it throws `BAIL_OUT` if a guard faults. */
  readonly generated: (row: number) => number;

  constructor({ code, longestRow }: ObserverProgram, workspace: Workspace, current: Int32Array) {
    this.chosen = workspace.array(longestRow);
    this.generated = linkCode(code, workspace, { current, chosen: this.chosen });
  }

  /** Lists the possible choices in `chosen` and gives their count, or -1 if a guard faults. */
  choose(row: number): number {
    try {
      return this.generated(row);
    } catch (thrown) {
      if (thrown !== BAIL_OUT) throw thrown;
      return -1;
    }
  }
}
