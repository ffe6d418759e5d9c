// `len` counts letters in m4 and messages in DVE. Which names are channels is known only when the
// text is expanded, so a file that measures one is expanded again with that knowledge.

import { withoutComments } from "../../../text/comments.js";
import type { Macro } from "./expander.js";
import { computed } from "./macro.js";

export class LengthMacro {
  /** The names whose letters were counted, each with the offset of the first such call. */
  readonly counted = new Map<string, number>();

  /** `lengths` has the DVE text for the length of each channel. */
  constructor(private readonly lengths: ReadonlyMap<string, string>) {}

  readonly macro: Macro = computed(([text], { at }, expander) => {
    const name = text.trim();
    const length = this.lengths.get(name);
    if (length !== undefined) return expander.inQuotes(length);
    if (/^[A-Za-z_]\w*$/.test(name) && !this.counted.has(name)) this.counted.set(name, at);
    return text.length;
  });
}

export function channelsIn(dve: string): string[] {
  return [...withoutComments(dve).matchAll(/\bchannel\b([^;]*)/g)].flatMap(
    ([, list]) => list.replace(/\{[^{}]*\}|\[[^[\]]*\]/g, " ").match(/\w+/g) ?? [],
  );
}
