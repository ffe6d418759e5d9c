import { lastNotAbove, Source, spanOf, type Position, type Span } from "../source.js";
import { BUILTINS, userMacro } from "./builtins.js";
import { MacroChannels } from "./channels.js";
import { Expander } from "./expander.js";
import { PRELUDE } from "./prelude.js";
import { madeUp, stringOf } from "./text.js";

export interface Expanded {
  readonly span: Span;
  /** The parameters that nothing has looked at, each with whether the file gives the name a value of its own. */
  readonly idleParameters: ReadonlyMap<string, boolean>;
  /** The macros that stand for a whole number in the end. */
  readonly numbers: ReadonlyMap<string, number>;
}

/** The DVE text that a macro file stands for. */
export function expandMacros(source: Source, parameters: ReadonlyMap<string, string>): Expanded {
  const expander = new Expander(source);
  const channels = new MacroChannels();
  for (const [name, macro] of [...BUILTINS, ...PRELUDE, ...channels.macros])
    expander.define(name, macro);
  const given = [...parameters].map(
    ([name, value]) => [name, userMacro([madeUp(value, 0)])] as const,
  );
  for (const [name, macro] of given) expander.define(name, macro);
  const pieces = channels.complete(expander.run());

  let length = 0;
  const starts = pieces.map(({ text }) => (length += text.length) - text.length);
  function originOf(offset: number): Position {
    const i = lastNotAbove(starts, offset);
    const { at = 0, isMadeUp = true } = pieces.at(i) ?? {};
    return { source, offset: isMadeUp ? at : at + offset - starts[i] };
  }
  return {
    span: spanOf(new Source(source.file, stringOf(pieces), originOf)),
    idleParameters: new Map(
      given
        .filter(([, macro]) => !expander.used.has(macro))
        .map(([name, macro]) => [name, expander.find(name) !== macro]),
    ),
    numbers: new Map(
      [...expander.names].flatMap((name) => {
        const body = stringOf(expander.find(name)?.body).trim();
        return /^-?\d{1,9}$/.test(body) ? [[name, Number(body)]] : [];
      }),
    ),
  };
}
