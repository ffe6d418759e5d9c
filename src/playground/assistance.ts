// Hover, completion and the way to a declaration, from the analysis that the language server uses.

import { autocompletion } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { hoverTooltip, keymap } from "@codemirror/view";
import type { Place } from "../editor/places.js";
import { html } from "../page/dom.js";
import type { Reply } from "./protocol.js";

export type Ask = (kind: "explain" | "complete", place: Place) => Promise<Reply | undefined>;

export function assistance(
  fileNow: () => string,
  ask: Ask,
  goTo: (place: Place) => void,
): Extension {
  function placeOf({ doc }: EditorState, offset: number): Place {
    const { number, from } = doc.lineAt(offset);
    return { file: fileNow(), line: number, column: offset - from + 1 };
  }
  const hover = hoverTooltip(async ({ state }, pos) => {
    const { symbol } = (await ask("explain", placeOf(state, pos))) ?? {};
    return symbol
      ? { pos, create: () => ({ dom: html("pre.hover", {}, symbol.descriptions.join("\n")) }) }
      : null;
  });
  const completion = autocompletion({
    // While one types, Enter must still end the line.
    selectOnOpen: false,
    icons: false,
    override: [
      async (context) => {
        const { state, pos, explicit } = context;
        if (!explicit && !context.matchBefore(/[A-Za-z_]\w+|[\w)\]](\.|->)\w*/)) return null;
        const { completions = [] } = (await ask("complete", placeOf(state, pos))) ?? {};
        const options = completions.map(({ name, description }) => ({
          label: name,
          detail: description,
        }));
        return { from: context.matchBefore(/\w+/)?.from ?? pos, options, validFor: /^\w*$/ };
      },
    ],
  });
  const toDeclaration = keymap.of([
    {
      key: "F12",
      run({ state }) {
        void ask("explain", placeOf(state, state.selection.main.head)).then(
          (reply) => reply?.symbol && goTo(reply.symbol.declaration),
        );
        return true;
      },
    },
  ]);
  return [hover, completion, toDeclaration];
}
