// Each name of some texts, with where it is declared and used.

import { asWritten } from "../text/source.js";
import type { Description, Heading, Name, SymbolKind, SymbolListener } from "../text/symbols.js";
import { inTextOrder, keyOf, linesOf, type Place, type Text, type Word } from "./places.js";

const MOST_DESCRIPTIONS = 4;

export interface Declared {
  readonly name: Word;
  readonly kind: SymbolKind;
  /** The instances of a template may each have their own. */
  readonly descriptions: string[];
  /** Macros have put one of its uses together, so no word of the text is that use. */
  hasHiddenUse?: boolean;
}

/** A declaration, or a use. That may stand for several, such as the transitions of one name in `taken`. */
export interface Occurrence {
  readonly word: Word;
  readonly symbols: Set<Declared>;
}

export interface OutlineItem {
  readonly name: Word;
  readonly kind: SymbolKind;
  readonly parts: readonly OutlineItem[];
}

/** Only takes notes, since most readings are never asked about. */
export class SymbolNotes implements SymbolListener {
  headings: readonly Heading[] = [];
  readonly declarations: [Name, () => Description | undefined][] = [];
  readonly uses: [Name, () => Name | undefined][] = [];
  readonly comparisons: [word: string, names: readonly string[]][] = [];

  outline(headings: readonly Heading[]): void {
    this.headings = headings;
  }

  declare(name: Name, describe: () => Description | undefined): void {
    this.declarations.push([name, describe]);
  }

  use(name: Name, declaration: () => Name | undefined): void {
    this.uses.push([name, declaration]);
  }

  compare(word: string, names: readonly string[]): void {
    this.comparisons.push([word, names]);
  }
}

export class SymbolIndex {
  readonly outline: readonly OutlineItem[];
  /** In the order of the texts. */
  readonly occurrences: readonly Occurrence[];
  private readonly lines: ReadonlyMap<string, readonly string[]>;
  private readonly declared = new Map<string, Declared>();
  private readonly found = new Map<string, Occurrence>();

  constructor({ headings, declarations, uses }: SymbolNotes, texts: readonly Text[]) {
    this.lines = new Map(texts.map(({ file, text }) => [file, linesOf(text)]));
    for (const [name, describe] of declarations) {
      const { kind, text = "" } = describe() ?? {};
      const symbol = kind && this.declare(name, kind);
      if (!symbol || symbol.kind !== kind || symbol.descriptions.includes(text)) continue;
      if (symbol.descriptions.length < MOST_DESCRIPTIONS) symbol.descriptions.push(text);
      else symbol.descriptions[MOST_DESCRIPTIONS] = "…";
    }
    this.outline = headings.flatMap((each) => this.itemsOf(each));
    for (const [name, declarationOf] of uses) {
      const declaration = declarationOf();
      const declared = declaration && this.wordOf(declaration);
      const symbol = declared && this.declared.get(keyOf(declared));
      const word = symbol && this.wordOf(name);
      if (word) this.add(word, symbol);
      else if (symbol) symbol.hasHiddenUse = true;
    }
    this.occurrences = [...this.found.values()].sort((a, b) => inTextOrder(a.word, b.word));
  }

  get symbols(): Declared[] {
    return [...this.declared.values()];
  }

  /** A place just after a word counts too. */
  at({ file, line, column }: Place): Occurrence | undefined {
    return this.occurrences.findLast(
      ({ word }) =>
        word.line === line &&
        word.file === file &&
        word.column <= column &&
        column <= word.column + word.text.length,
    );
  }

  /** All that must keep the same name as this one. */
  relatives({ symbols }: Occurrence): Occurrence[] {
    const related = new Set(symbols);
    const occurrencesOf = (symbol: Declared): Occurrence[] =>
      this.occurrences.filter((each) => each.symbols.has(symbol));
    for (const symbol of related)
      for (const other of occurrencesOf(symbol).flatMap((each) => [...each.symbols]))
        related.add(other);
    return this.occurrences.filter((each) =>
      [...each.symbols].some((symbol) => related.has(symbol)),
    );
  }

  private itemsOf({ name, kind, parts = [] }: Heading): OutlineItem[] {
    const symbol = this.declare(name, kind);
    if (symbol?.descriptions.length === 0) symbol.descriptions.push(`${kind} ${name.text}`);
    const inner = parts.flatMap((each) => this.itemsOf(each));
    return symbol ? [{ name: symbol.name, kind, parts: inner }] : inner;
  }

  private declare(name: Name, kind: SymbolKind): Declared | undefined {
    const word = this.wordOf(name);
    if (!word) return undefined;
    const symbol = this.declared.get(keyOf(word)) ?? { name: word, kind, descriptions: [] };
    this.declared.set(keyOf(word), symbol);
    this.add(word, symbol);
    return symbol;
  }

  private add(word: Word, symbol: Declared): void {
    const occurrence = this.found.get(keyOf(word)) ?? { word, symbols: new Set() };
    this.found.set(keyOf(word), occurrence);
    occurrence.symbols.add(symbol);
  }

  /** Nothing, unless the user has written just that there. */
  private wordOf(name: Name): Word | undefined {
    const { source, offset } = asWritten(name);
    const [{ file }, { text }] = [source, name];
    const [line, column] = [source.lineOf(offset), source.columnOf(offset)];
    const isThere = this.lines.get(file)?.[line - 1]?.startsWith(text, column - 1);
    return isThere ? { file, line, column, text } : undefined;
  }
}
