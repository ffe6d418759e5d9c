import { InputError } from "./input-error.js";
import { MAX_TEXT_LENGTH } from "./limits.js";

/** A named text. Offsets refer to `text`, in which continued lines are already joined. */
export class Source {
  readonly text: string;
  private readonly lineStarts: number[] = [0];

  constructor(
    readonly file: string,
    written: string,
    /** If macros made this text: where in their file each offset comes from. */
    readonly originOf?: (offset: number) => Position,
    /** Whether a backslash at the end of a line continues it. */
    joinsLines: boolean = true,
  ) {
    let dropped = 0;
    this.text = written.replace(
      /\\?(?:\r\n?|[\n\u0085\u2028\u2029])/g,
      (lineEnd: string, offset: number): string => {
        const kept = !lineEnd.startsWith("\\") ? "\n" : joinsLines ? "" : "\\\n";
        dropped += lineEnd.length - kept.length;
        this.lineStarts.push(offset + lineEnd.length - dropped);
        return kept;
      },
    );
  }

  /** The line of an offset as the user sees it, counting from 1. */
  lineOf(offset: number): number {
    return lastNotAbove(this.lineStarts, offset) + 1;
  }

  columnOf(offset: number): number {
    return offset - this.lineStarts[this.lineOf(offset) - 1] + 1;
  }

  get lines(): string[] {
    return this.lineStarts.map((_, i) => this.lineText(i + 1));
  }

  lineText(line: number): string {
    const text = this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]);
    return text.endsWith("\n") ? text.slice(0, -1) : text;
  }
}

export interface Position {
  readonly source: Source;
  readonly offset: number;
}

/** A stretch of a source, such as one formula in a file. */
export interface Span extends Position {
  readonly end: number;
}

export function wholeText(file: string, text: string, joinsLines: boolean = true): Span {
  if (text.length > MAX_TEXT_LENGTH)
    throw new InputError([
      {
        message: `the text is longer than ${MAX_TEXT_LENGTH} characters`,
        file,
        line: 1,
        column: 1,
      },
    ]);
  return spanOf(new Source(file, text, undefined, joinsLines));
}

export function spanOf(source: Source): Span {
  return { source, offset: 0, end: source.text.length };
}

/** The position in the text that the user wrote. */
export function asWritten(position: Position): Position {
  return position.source.originOf?.(position.offset) ?? position;
}

export function lineAt(position: Position): number {
  const { source, offset } = asWritten(position);
  return source.lineOf(offset);
}

/** The index of the last of some ascending numbers that is at most `limit`, or 0. */
export function lastNotAbove(numbers: readonly number[], limit: number): number {
  let low = 0;
  let high = numbers.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= limit) low = middle;
    else high = middle;
  }
  return low;
}
