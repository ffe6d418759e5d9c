// One reading of a model and its properties, for the language server and the playground alike.

import { internalsOf } from "../api/input/models.js";
import { readProperties } from "../api/input/read-properties.js";
import { LANGUAGES } from "../api/registry/languages.js";
import { InputError, loadModel, type Diagnostic, type Model, type Property } from "../index.js";
import { splitLtlFile, type LtlFile } from "../logic/ltl-file.js";
import { Diagnostics } from "../text/diagnostics.js";
import { lineAt, wholeText } from "../text/source.js";
import { listeningToSymbols } from "../text/symbols.js";
import { lazily } from "../util/lazily.js";
import { textsIn, type Text, type Texts } from "./places.js";
import { SymbolIndex, SymbolNotes } from "./symbol-index.js";

export const MODEL_ENDINGS: readonly string[] = LANGUAGES.flatMap(({ endings }) => endings);

/** What can be checked, and the line that asks for it. Without a property it is the default check. */
export interface Check {
  readonly file: string;
  readonly line: number;
  readonly property?: Property;
}

export class Analysis {
  readonly notes: SymbolNotes = new SymbolNotes();
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  readonly checks: Check[] = [];
  /** Absent if it has errors. */
  readonly model: Model | undefined;
  readonly index: () => SymbolIndex;

  constructor(readonly texts: Texts) {
    const { model: text, properties, options } = texts;
    this.model = text && this.attempt(() => loadModel(text.text, { ...options, file: text.file }));
    const { model } = this;
    if (model) this.attempt(() => this.readOwnProperties(model));
    if (properties) this.attempt(() => this.readFile(properties));
    this.index = lazily(() => new SymbolIndex(this.notes, textsIn(texts)));
  }

  private readOwnProperties(model: Model): void {
    const { file, warnings } = model;
    const { specifications = [] } = internalsOf(model);
    this.report(this.warnings, warnings);
    for (const [i, { line }] of specifications.entries())
      this.checks.push({ file, line, property: { kind: "specifications", number: i + 1 } });
    if (specifications.length === 0) this.checks.push({ file, line: 1 });
    this.report(this.warnings, readProperties(internalsOf(model), [], {}).warnings);
  }

  private readFile(text: Text): void {
    const { definitions, properties } = splitLtlFile(wholeText(text.file, text.text));
    for (const { name, body } of definitions) {
      const value = body.source.text.slice(body.offset, body.end).trim();
      this.notes.declare(name, () => ({
        kind: "proposition",
        text: `#define ${name.text} ${value}`,
      }));
    }
    if (!this.model) return;
    const all = { kind: "ltl-file", ...text } as const;
    for (const [i, { formula }] of properties.entries())
      this.checks.push({
        file: text.file,
        line: lineAt(formula),
        property: { ...all, number: i + 1 },
      });
    this.readDefinitions(this.model, definitions);
    if (properties.length > 0)
      this.report(this.warnings, readProperties(internalsOf(this.model), [all], {}).warnings);
  }

  /** A check reads only those that it uses. */
  private readDefinitions(model: Model, definitions: LtlFile["definitions"]): void {
    const diagnostics = new Diagnostics();
    const reader = internalsOf(model).formulaReader([definitions], diagnostics);
    for (const { name } of definitions)
      diagnostics.attempt(() => reader.value({ ...name, end: name.offset + name.text.length }));
    this.report(this.errors, diagnostics.errors);
  }

  private attempt<Result>(read: () => Result): Result | undefined {
    try {
      return listeningToSymbols(this.notes, read);
    } catch (error) {
      const defect = `this is a defect in dve-check, and not in your input: ${String(error)}`;
      this.report(this.errors, error instanceof InputError ? error.errors : [{ message: defect }]);
      return undefined;
    }
  }

  private report(list: Diagnostic[], more: readonly Diagnostic[]): void {
    const keyOf = ({ file, line, column, message }: Diagnostic): string =>
      [file, line, column, message].join();
    const known = new Set(list.map(keyOf));
    for (const each of more) if (!known.has(keyOf(each))) list.push(each);
  }
}

/** Whether a formula can be read as LTL, or as CTL. `definitions` is a file of properties. */
export function isReadAs(
  kind: "ltl" | "ctl",
  formula: string,
  model: Model,
  definitions: Text,
): boolean {
  try {
    readProperties(internalsOf(model), [{ kind, formula }], { definitions });
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
