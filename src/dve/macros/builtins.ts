// The macros of m4 itself, as GNU m4 has them. Where that warns and goes on, these refuse.

import { arithmetic } from "./arithmetic.js";
import type { Call, Expander, Macro } from "./expander.js";
import { madeUp, partOf, quotedList, stringOf, type Piece, type Text } from "./text.js";

const LONGEST_QUOTED = 60;
const WIDEST_NUMBER = 100;

/** The value of an argument as an integer expression. */
export function numberArgument(call: Call, position: number, expander: Expander): number {
  const text = stringOf(call.args[position]);
  expander.spend(text.length);
  return arithmetic(text, (problem) =>
    expander.refuse(
      call,
      `"${call.name}" cannot compute "${text.slice(0, LONGEST_QUOTED).trim()}": ${problem}`,
    ),
  );
}

/**
 * A macro of the user's. Errors should point where the reader would look: at the call of a one-line
 * macro, and into the body of a longer one.
 */
export function userMacro(body: Text = []): Macro {
  const text = stringOf(body);
  const isOneLine = !text.includes("\n");
  const parameters = [...text.matchAll(/\$(\d+|[#*@])/g)];

  function expand(call: Call, expander: Expander): Text {
    const pieces = isOneLine ? [madeUp(text, call.at)] : body;
    const result: Piece[] = [];
    let [start, done, next] = [0, 0, 0];
    for (const piece of pieces) {
      const end = start + piece.text.length;
      for (; next < parameters.length && parameters[next].index < end; next++) {
        const { index, 0: written, 1: which } = parameters[next];
        result.push(partOf(piece, done - start, index - start));
        const value = parameter(which, call);
        expander.charge(value);
        const isInline = !isOneLine && value.every((each) => !each.text.includes("\n"));
        if (isInline) result.push(madeUp(stringOf(value), partOf(piece, index - start, 0).at));
        else for (const each of value) result.push(each);
        done = index + written.length;
      }
      if (done < end) result.push(partOf(piece, done - start));
      [start, done] = [end, Math.max(done, end)];
    }
    expander.spend(parameters.length);
    return result;
  }
  return { body, expand };
}

function parameter(which: string, { name, args, at }: Call): Text {
  if (which === "#") return [madeUp(args.length, at)];
  if (which === "@") return quotedList(args, at);
  if (which === "*") return args.flatMap((each, i) => (i > 0 ? [madeUp(",", at), ...each] : each));
  return Number(which) === 0 ? [madeUp(name, at)] : (args.at(Number(which) - 1) ?? []);
}

/** A macro that is one only with arguments, and gives a made-up text. */
export function computed(
  compute: (args: string[], call: Call, expander: Expander) => string | number | void,
): Macro {
  return {
    needsArguments: true,
    expand: (call, expander) => [
      madeUp(compute(call.args.map(stringOf), call, expander) ?? "", call.at),
    ],
  };
}

function refused(names: string, reason: string): [string, Macro][] {
  const macro = computed((_, call, expander) =>
    expander.refuse(call, `the macro "${call.name}" ${reason}`),
  );
  return names.split(" ").map((name) => [name, macro]);
}

/** The macro that the second argument defines. */
export function definitionIn({ args, builtins }: Call): Macro {
  return builtins?.[1] ?? userMacro(args[1]);
}

function defn(call: Call, expander: Expander): Text {
  return call.args.map(stringOf).flatMap((name) => {
    const macro = expander.consult(name);
    if (macro?.body) return quotedList([macro.body], call.at);
    if (macro && call.args.length > 1)
      expander.refuse(call, `"${name}" is predefined, and cannot be joined to other definitions`);
    if (macro) expander.passBuiltin(macro);
    return [];
  });
}

function ifelse({ args }: Call): Text {
  for (let i = 0; i + 2 < args.length; i += 3) {
    if (stringOf(args[i]) === stringOf(args[i + 1])) return args[i + 2];
    if (args.length - i <= 5) return args[i + 3] ?? [];
  }
  return [];
}

function evaluate([, radix = "", width = ""]: string[], call: Call, expander: Expander): string {
  const value = numberArgument(call, 0, expander);
  const base = radix === "" ? 10 : numberArgument(call, 1, expander);
  const digits = width === "" ? 1 : numberArgument(call, 2, expander);
  if (base < 2 || base > 36 || digits > WIDEST_NUMBER)
    expander.refuse(call, `"eval" takes a radix of 2..36, and a width of up to ${WIDEST_NUMBER}`);
  return (value < 0 ? "-" : "") + Math.abs(value).toString(base).padStart(digits, "0");
}

function substr([text]: string[], call: Call, expander: Expander): string {
  const from = numberArgument(call, 1, expander);
  const length = call.args.length > 2 ? numberArgument(call, 2, expander) : text.length;
  return from < 0 || length <= 0 ? "" : text.slice(from, from + length);
}

function undivert(call: Call, expander: Expander): void {
  if (call.args.length === 0) expander.undivertAll();
  for (const which of call.args.map(stringOf)) {
    if (!/^-?\d*$/.test(which))
      expander.refuse(call, 'the macro "undivert" would read another file, which is not allowed');
    expander.undivert(Number(which));
  }
}

export const BUILTINS: readonly [string, Macro][] = [
  ...Object.entries<Macro>({
    define: computed(([name], call, expander) => expander.define(name, definitionIn(call))),
    pushdef: computed(
      ([name], call, expander) => void expander.stackOf(name).push(definitionIn(call)),
    ),
    popdef: computed((names, _, expander) => names.forEach((name) => expander.stackOf(name).pop())),
    undefine: computed((names, _, expander) =>
      names.forEach((name) => expander.stackOf(name).splice(0)),
    ),
    defn: { needsArguments: true, expand: defn },
    ifdef: {
      needsArguments: true,
      expand: ({ args }, expander) => args[expander.consult(stringOf(args[0])) ? 1 : 2],
    },
    ifelse: { needsArguments: true, expand: ifelse },
    shift: { needsArguments: true, expand: ({ args, at }) => quotedList(args.slice(1), at) },
    eval: computed(evaluate),
    incr: computed((_, call, expander) => (numberArgument(call, 0, expander) + 1) | 0),
    decr: computed((_, call, expander) => (numberArgument(call, 0, expander) - 1) | 0),

    index: computed(([text, part = ""]) => text.indexOf(part)),
    substr: computed(substr),
    dnl: { expand: (_, expander) => expander.skipLine() },
    divert: {
      expand: (call, expander) => void (expander.diversion = numberArgument(call, 0, expander)),
    },
    divnum: { expand: ({ at }, { diversion }) => [madeUp(diversion, at)] },
    undivert: { expand: undivert },
  }),
  ...refused("include sinclude", "would read another file, which is not allowed"),
  ...refused("syscmd esyscmd", "would run a command, which is not allowed"),
  ...refused("maketemp mkstemp debugfile", "would write a file, which is not allowed"),
  ...refused(
    "builtin indir changecom changequote format translit regexp patsubst errprint m4exit m4wrap dumpdef traceon traceoff debugmode",
    "is GNU m4's, and is not supported",
  ),
];
