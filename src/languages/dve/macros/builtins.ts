// The macros of m4 that define, choose and redirect, as GNU m4 has them. Where that warns of a bad
// argument and goes on, these refuse.

import { MAX_NESTING } from "../../../text/limits.js";
import type { Call, Expander, Macro } from "./expander.js";
import type { Expansion } from "./input.js";
import { computed, numberArgument, userMacro } from "./macro.js";
import { madeUp, stringOf, type Text } from "./text.js";

function refused(names: string, reason: string): [string, Macro][] {
  const macro = computed((_, call, expander) =>
    expander.refuse(call, `the macro "${call.name}" ${reason}`),
  );
  return names.split(" ").map((name) => [name, macro]);
}

/** A macro that also works without arguments. */
function bare(compute: Parameters<typeof computed>[0]): Macro {
  return { ...computed(compute), needsArguments: false };
}

/** The macro that the second argument defines. */
export function definitionIn({ args, builtins }: Call): Macro {
  return builtins?.[1] ?? userMacro(args[1]);
}

function defn(call: Call, expander: Expander): Text {
  return call.args.map(stringOf).flatMap((name) => {
    const macro = expander.consult(name);
    if (macro?.body) return expander.quotedList([macro.body], call.at);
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

/** A macro that calls the one that its first argument names. */
function indirect(find: (name: string, expander: Expander) => Macro | undefined): Macro {
  function expand(call: Call, expander: Expander): Expansion {
    const name = stringOf(call.args[0]);
    const macro =
      find(name, expander) ??
      expander.refuse(call, `"${call.name}" finds no macro named "${name}"`);
    const indirections = (call.indirections ?? 0) + 1;
    const inner = {
      indirections,
      name,
      args: call.args.slice(1),
      builtins: call.builtins?.slice(1),
      at: call.at,
    };
    if (macro.needsArguments && inner.args.length === 0)
      expander.refuse(call, `"${name}" needs arguments`);
    if (indirections > MAX_NESTING)
      expander.refuse(call, `"${call.name}" calls itself more than ${MAX_NESTING} times`);
    return macro.expand(inner, expander) ?? [];
  }
  return { needsArguments: true, expand };
}

function undivert(diversions: string[], call: Call, expander: Expander): void {
  if (diversions.length === 0) expander.undivertAll();
  for (const which of diversions) {
    if (!/^-?\d*$/.test(which))
      expander.refuse(call, 'the macro "undivert" would read another file, which is not allowed');
    expander.undivert(Number(which));
  }
}

function changequote([open = "`", close]: string[], _: Call, expander: Expander): void {
  expander.delimit({ quotes: [open, close === undefined || (open && !close) ? "'" : close] });
}

function dumpdef(names: string[], call: Call, expander: Expander): void {
  for (const name of names.length > 0 ? names : expander.names) {
    const macro = expander.find(name);
    if (macro?.body || names.length > 0)
      expander.tell(
        call,
        `${name}: ${macro?.body ? stringOf(macro.body) : macro ? "predefined" : "undefined"}`,
      );
  }
}

function m4exit(_: string[], call: Call, expander: Expander): void {
  const code = numberArgument(call, 0, expander);
  const said = expander.remarks.findLast(({ code }) => code === "macro-message");
  if (code !== 0)
    expander.refuse(
      call,
      `the macros give up with m4exit(${code})${said ? `: ${said.message}` : ""}`,
    );
  expander.exit();
}

const untraced = bare((_, call, expander) =>
  expander.tell(call, `"${call.name}" shows nothing here; dve-check expand prints the result`),
);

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
    indir: indirect((name, expander) => expander.consult(name)),
    builtin: indirect((name, expander) => expander.predefined.get(name)),
    ifdef: {
      needsArguments: true,
      expand: ({ args }, expander) => args[expander.consult(stringOf(args[0])) ? 1 : 2],
    },
    ifelse: { needsArguments: true, expand: ifelse },
    shift: {
      needsArguments: true,
      expand: ({ args, at }, expander) => expander.quotedList(args.slice(1), at),
    },
    dnl: { expand: (_, expander) => expander.skipLine() },
    changequote: bare(changequote),
    changecom: bare(([open = "", close], _, expander) =>
      expander.delimit({ comments: [open, close || "\n"] }),
    ),
    divert: bare(
      (_, call, expander) => void (expander.diversion = numberArgument(call, 0, expander)),
    ),
    divnum: bare((_, __, { diversion }) => diversion),
    undivert: bare(undivert),
    m4wrap: computed((texts, { at }, expander) => expander.readAtEnd(madeUp(texts.join(" "), at))),
    m4exit: bare(m4exit),
    errprint: computed((texts, call, expander) => expander.tell(call, texts.join(" ").trim())),
    dumpdef: bare(dumpdef),
    traceon: untraced,
    debugmode: untraced,
    traceoff: bare(() => ""),
    sysval: bare(() => 0),
    __file__: bare((_, __, expander) => expander.inQuotes(expander.source.file)),
    __line__: bare((_, { at }, { source }) => source.lineOf(at)),
    __program__: bare((_, __, expander) => expander.inQuotes("m4")),
    __gnu__: userMacro(),
    __unix__: userMacro(),
  }),
  ...refused("include sinclude", "would read another file, which is not allowed"),
  ...refused("syscmd esyscmd", "would run a command, which is not allowed"),
  ...refused("maketemp mkstemp debugfile", "would write a file, which is not allowed"),
];
