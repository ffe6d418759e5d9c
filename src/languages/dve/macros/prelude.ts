// The macros that DiVinE predefines: defaults, loops, queues and stacks.

import { definitionIn } from "./builtins.js";
import type { Call, Expander, Macro } from "./expander.js";
import type { Expansion } from "./input.js";
import { computed, numberArgument, userMacro } from "./macro.js";
import { madeUp, stringOf, type Text } from "./text.js";

/** With a separator it is `myloop`, which has a space after each body, and always a body for the last value. */
function loop(call: Call, expander: Expander, separator?: Text): Expansion {
  const { args } = call;
  const [first, last] = [1, 2].map((position) => numberArgument(call, position, expander));
  if (first > last && !separator) return [];
  if (first > last)
    expander.tell(
      call,
      `"${call.name}" from ${first} to ${last} is not empty: as in DiVinE, it has its body for ${last}`,
      "empty-loop",
    );
  const definitions = expander.stackOf(stringOf(args[0]).trim());
  const body = [...(args[3] ?? []), ...(separator ? [madeUp(" ", call.at)] : [])];

  function round(value: number): Expansion {
    definitions.push({ expand: (use) => [madeUp(value, use.at)] });
    expander.blame(call);
    const after = (): Expansion => {
      definitions.pop();
      return value < last ? round(value + 1) : [];
    };
    return [...body, ...(value < last ? (separator ?? []) : []), after];
  }
  return round(Math.min(first, last));
}

function setDefault(call: Call, expander: Expander): void {
  const name = stringOf(call.args[0]).trim();
  if (expander.find(name)) return;
  expander.define(name, definitionIn(call));
  const value = stringOf(call.args[1] ?? []).trim();
  if (/^\w+\s*[-+*/%][-+*/%\w\s]+$/.test(value))
    expander.tell(
      call,
      `${name} stands for the text ${value}, which gets no brackets, so "x % ${name}" is "x % ${value}"; write eval(…) round the value`,
      "unbracketed-macro",
    );
}

const container = computed(([name, size = ""], { args }, expander) => {
  expander.define(`${name}_size`, userMacro(args[1]));
  return `byte ${name}[${size}];\nbyte ${name}_act = 0;`;
});

/** A macro that needs to know the size of its queue or stack. */
function sized(write: (name: string, size: string, expander: Expander) => string): Macro {
  return computed(([name], call, expander) => {
    if (!expander.find(`${name}_size`))
      expander.refuse(
        call,
        `"${call.name}" needs the size of "${name}"; declare it with queue(${name}, SIZE)`,
      );
    return write(name, `${name}_size`, expander);
  });
}

/** It has a body, so that `defn` gives text. */
function constant(text: string): Macro {
  return { expand: ({ at }) => [madeUp(text, at)], body: [madeUp(text, 0)] };
}

export const PRELUDE: readonly [string, Macro][] = Object.entries<Macro>({
  true: constant("1"),
  false: constant("0"),
  bool: constant("byte"),
  default: { needsArguments: true, beginsWithName: true, expand: setDefault },
  forloop: { needsArguments: true, beginsWithName: true, expand: loop },
  myloop: {
    needsArguments: true,
    beginsWithName: true,
    expand: (call, expander) => loop(call, expander, call.args[4] ?? []),
  },
  forallx: {
    needsArguments: true,
    expand: ({ args, at }, expander) => [
      madeUp("forloop(x,0,decr(N),", at),
      ...expander.quotedList([args[0]], at),
      madeUp(")", at),
    ],
  },
  queue: container,
  stack: container,
  full: sized((q, size) => `${q}_act == ${size}`),
  empty: computed(([q]) => `${q}_act == 0`),
  front: computed(([q]) => `${q}[0]`),
  top: computed(([q]) => `${q}[${q}_act-1]`),
  push: computed(([q, value = ""]) => `${q}[${q}_act] = ${value}, ${q}_act = ${q}_act +1`),
  pop: computed(([q]) => `${q}[${q}_act-1] = 0, ${q}_act = ${q}_act -1`),
  pop_front: sized(
    (q, size, expander) =>
      `forloop(__cell,1,decr(${size}),${expander.inQuotes(`${q}[decr(__cell)] = ${q}[__cell], `)}) ${q}[decr(${size})] = 0, ${q}_act = ${q}_act -1`,
  ),
});
