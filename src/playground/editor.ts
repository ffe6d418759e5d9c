import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { Compartment, StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  keymap,
  lineNumbers,
  placeholder,
  type DecorationSet,
} from "@codemirror/view";
import { Tag } from "@lezer/highlight";
import type { Diagnostic } from "../index.js";
import { colouringOf, tokenIn, type Tokenizer } from "../page/colouring.js";

const TAGS = Object.fromEntries(
  ["comment", "keyword", "number", "string", "directive"].map((kind) => [
    `${kind}-token`,
    Tag.define(),
  ]),
);
const STYLE = HighlightStyle.define(
  Object.entries(TAGS).map(([name, tag]) => ({ tag, class: name })),
);

const setMarks = StateEffect.define<DecorationSet>();

/** The lines of the selected step. An edit ends them, since the result is then about another text. */
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, docChanged }) =>
    effects.find((each) => each.is(setMarks))?.value ?? (docChanged ? Decoration.none : old),
  provide: (field) => EditorView.decorations.from(field),
});

function languageOf(file: string): Extension {
  const colouring = colouringOf(file);
  return StreamLanguage.define<Tokenizer>({
    startState: () => ({}),
    token(stream, state) {
      const { length, kind } = tokenIn(stream.string.slice(stream.pos), colouring, state);
      stream.pos += length;
      return kind ? `${kind}-token` : null;
    },
    tokenTable: TAGS,
    languageData: { commentTokens: { line: colouring.lineComments[0] } },
  });
}

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();

  constructor(label: string, hint: string, onChange: () => void, more: Extension) {
    this.view = new EditorView({
      extensions: [
        ...[
          lineNumbers(),
          lintGutter(),
          history(),
          bracketMatching(),
          placeholder(hint),
          marks,
          more,
          EditorView.lineWrapping,
        ],
        this.language.of(languageOf("")),
        syntaxHighlighting(STYLE),
        // The page takes Ctrl-Enter for a check.
        keymap.of([{ key: "Mod-Enter", run: () => true }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
      ],
    });
  }

  get element(): HTMLElement {
    return this.view.dom;
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** It can be undone. */
  set text(text: string) {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      scrollIntoView: true,
      selection: { anchor: 0 },
    });
  }

  colourAs(file: string): void {
    this.view.dispatch({ effects: this.language.reconfigure(languageOf(file)) });
  }

  /** Each gets the word at its place, or else one character. */
  underline(
    diagnostics: readonly (Diagnostic & { readonly severity: "error" | "warning" })[],
  ): void {
    const { state } = this.view;
    const ranges = diagnostics.map(({ line = 1, column = 1, severity, message }) => {
      const at = this.offsetOf(line, column);
      const { length } = /^\w+|^./.exec(state.sliceDoc(at, at + 100))?.[0] ?? "";
      return {
        from: length > 0 ? at : Math.max(state.doc.lineAt(at).from, at - 1),
        to: at + length,
        severity,
        message,
      };
    });
    this.view.dispatch(setDiagnostics(state, ranges));
  }

  markLines(lines: readonly number[], className: string): void {
    const starts = [...new Set(lines)].map((line) => this.offsetOf(line, 1));
    const decorations = Decoration.set(
      starts.map((start) => Decoration.line({ class: className }).range(start)),
      true,
    );
    this.view.dispatch({ effects: setMarks.of(decorations) });
    // Only the editor scrolls: on a narrow screen the page would jump away from the trace.
    const { scrollDOM } = this.view;
    const top = starts.length > 0 ? this.view.lineBlockAt(starts[0]).top : scrollDOM.scrollTop;
    if (
      top < scrollDOM.scrollTop ||
      top > scrollDOM.scrollTop + scrollDOM.clientHeight - 2 * this.view.defaultLineHeight
    )
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  goTo(line: number, column: number = 1): void {
    this.view.dispatch({
      selection: { anchor: this.offsetOf(line, column) },
      scrollIntoView: true,
    });
    this.view.focus();
  }

  private offsetOf(line: number, column: number): number {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
    return Math.min(to, from + column - 1);
  }
}
