// From the analysis to the protocol, which counts lines and columns from 0.

import * as lsp from "vscode-languageserver";
import type { Completion } from "../../editor/completion.js";
import type { Word } from "../../editor/places.js";
import type { OutlineItem } from "../../editor/symbol-index.js";
import type { Diagnostic } from "../../index.js";

const { SymbolKind: Outlined, CompletionItemKind: Offered } = lsp;

const KINDS: Record<OutlineItem["kind"], [lsp.SymbolKind, lsp.CompletionItemKind]> = {
  variable: [Outlined.Variable, Offered.Variable],
  constant: [Outlined.Constant, Offered.Constant],
  "enum value": [Outlined.EnumMember, Offered.EnumMember],
  "bound name": [Outlined.Variable, Offered.Variable],
  channel: [Outlined.Event, Offered.Event],
  type: [Outlined.Struct, Offered.Struct],
  field: [Outlined.Field, Offered.Field],
  function: [Outlined.Function, Offered.Function],
  process: [Outlined.Class, Offered.Class],
  location: [Outlined.Key, Offered.Value],
  transition: [Outlined.Method, Offered.Method],
  module: [Outlined.Module, Offered.Module],
  property: [Outlined.Property, Offered.Property],
  proposition: [Outlined.Boolean, Offered.Constant],
};

export function rangeOf({ line, column, text }: Omit<Word, "file">): lsp.Range {
  return lsp.Range.create(line - 1, column - 1, line - 1, column - 1 + text.length);
}

/** One with no end gets the word at its place. */
export function diagnosticOf(
  { message, code, line = 1, column = 1, endLine, endColumn, excerpt }: Diagnostic,
  severity: lsp.DiagnosticSeverity,
): lsp.Diagnostic {
  const range = rangeOf({
    line,
    column,
    text: /^\w+|^.?/.exec(excerpt?.text.slice(excerpt.caret) ?? "")?.[0] ?? "",
  });
  if (endLine && endColumn) range.end = { line: endLine - 1, character: endColumn - 1 };
  return { range, message, severity, code, source: "dve-check" };
}

/** It reaches to the last name in it. */
export function symbolOf({ name, kind, parts }: OutlineItem): lsp.DocumentSymbol {
  const selectionRange = rangeOf(name);
  const children = parts.map(symbolOf);
  const ranges = [selectionRange, ...children.map(({ range }) => range)];
  const inOrder = (a: lsp.Position, b: lsp.Position): number =>
    a.line - b.line || a.character - b.character;
  const ends = ranges.flatMap(({ start, end }) => [start, end]).sort(inOrder);
  const range = { start: ends[0], end: ends[ends.length - 1] };
  return { name: name.text, kind: KINDS[kind][0], range, selectionRange, children };
}

export function completionItemOf({ name, kind, description }: Completion): lsp.CompletionItem {
  return { label: name, kind: kind && KINDS[kind][1], detail: description };
}

/** An indented block, in which no text of the user's is markup. */
export function hoverText(lines: readonly string[]): lsp.MarkupContent {
  return { kind: "markdown", value: lines.join("\n").replace(/^/gm, "    ") };
}
