import { lastNotAbove, Source, spanOf, type Position, type Span } from "../source.js";
import { BUILTINS, userMacro } from "./builtins.js";
import { MacroChannels } from "./channels.js";
import { Expander } from "./expander.js";
import { PRELUDE } from "./prelude.js";
import { madeUp, stringOf } from "./text.js";

/** The DVE text that a macro file stands for, and the names that it took notice of. */
export function expandMacros(
  source: Source,
  parameters: ReadonlyMap<string, string>,
): { span: Span; usedNames: ReadonlySet<string> } {
  const expander = new Expander(source);
  const channels = new MacroChannels();
  for (const [name, macro] of [...BUILTINS, ...PRELUDE, ...channels.macros])
    expander.define(name, macro);
  for (const [name, value] of parameters) expander.define(name, userMacro([madeUp(value, 0)]));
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
    usedNames: expander.usedNames,
  };
}
