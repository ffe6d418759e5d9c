// The texts that an editor has open, and places in them. Lines and columns count from 1.

import type { LoadOptions } from "../index.js";

export interface Text {
  readonly file: string;
  readonly text: string;
}

/** A model with its file of properties. Either may be missing. */
export interface Texts {
  readonly model?: Text;
  readonly properties?: Text;
  readonly options?: Omit<LoadOptions, "file">;
}

export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Word extends Place {
  readonly text: string;
}

/** As editors end lines. The ends are kept. */
export function linesOf(text: string): string[] {
  return text.split(/(?<=\n|\r(?!\n))/);
}

export function textsIn({ model, properties }: Texts): Text[] {
  return [model, properties].filter((each) => each !== undefined);
}

export function withEachText(texts: Texts, change: (text: Text) => string): Texts {
  const [model, properties] = [texts.model, texts.properties].map(
    (each) => each && { ...each, text: change(each) },
  );
  return { ...texts, model, properties };
}

export function inTextOrder(a: Place, b: Place): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}

export function keyOf({ file, line, column }: Place): string {
  return `${line} ${column} ${file}`;
}
