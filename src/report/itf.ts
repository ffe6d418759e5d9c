// The Informal Trace Format of Apalache and Quint.

import type { Trace, TraceState } from "../index.js";
import { movesOf } from "./state-text.js";

/** An input is a variable of the state that its step leaves. */
export function itfOf(
  { states, steps, loop, growth }: Trace,
  source: string,
  description: string,
): string {
  const document = {
    // ITF's loop comes back to the same state, which one that grows the stack does not.
    "#meta": { format: "ITF", source, description, growingLoop: growth && loop },
    vars: Object.keys({ ...states[0], ...steps.at(0)?.inputs }),
    states: states.map((state, index) => ({
      "#meta": { index, step: index > 0 ? movesOf(steps[index - 1]).join("; ") : undefined },
      ...Object.fromEntries(
        Object.entries({ ...state, ...(steps.at(index) ?? steps.at(-1))?.inputs }).map(
          ([name, value]) => [name, valueOf(value)],
        ),
      ),
    })),
    loop: growth ? undefined : (loop ?? undefined),
  };
  return `${JSON.stringify(document)}\n`;
}

/** An array or a queue is a list, and a message in a queue a tuple. */
function valueOf(value: TraceState[string]): unknown {
  if (typeof value !== "object")
    return /^-?\d+$/.test(`${value}`) ? { "#bigint": `${value}` } : value;
  return value.map((each) =>
    typeof each === "number" ? valueOf(each) : { "#tup": each.map(valueOf) },
  );
}
