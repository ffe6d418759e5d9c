// The Informal Trace Format of Apalache and Quint.

import type { Trace, TraceState } from "../index.js";
import { movesOf } from "./state-text.js";

export function itfOf({ states, steps, loop }: Trace, source: string, description: string): string {
  const document = {
    "#meta": { format: "ITF", source, description },
    vars: Object.keys(states[0]),
    states: states.map((state, index) => ({
      "#meta": { index, step: index > 0 ? movesOf(steps[index - 1]).join("; ") : undefined },
      ...Object.fromEntries(Object.entries(state).map(([name, value]) => [name, valueOf(value)])),
    })),
    loop: loop ?? undefined,
  };
  return `${JSON.stringify(document)}\n`;
}

/** An array or a queue is a list, and a message in a queue a tuple. */
function valueOf(value: TraceState[string]): unknown {
  if (typeof value !== "object")
    return typeof value === "number" ? { "#bigint": `${value}` } : value;
  return value.map((each) =>
    typeof each === "number" ? valueOf(each) : { "#tup": each.map(valueOf) },
  );
}
