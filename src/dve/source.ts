/** A named text. Offsets refer to `text`, in which continued lines are already joined. */
export class Source {
  readonly text: string;
  private readonly lineStarts: number[] = [0];

  constructor(
    readonly file: string,
    written: string,
  ) {
    let dropped = 0;
    this.text = written.replace(/\\?(?:\r\n?|\n)/g, (lineEnd: string, offset: number): string => {
      const kept = lineEnd.startsWith("\\") ? "" : "\n";
      dropped += lineEnd.length - kept.length;
      this.lineStarts.push(offset + lineEnd.length - dropped);
      return kept;
    });
  }

  /** The line of an offset as the user sees it, counting from 1. */
  lineOf(offset: number): number {
    let low = 0;
    let high = this.lineStarts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  }

  columnOf(offset: number): number {
    return offset - this.lineStarts[this.lineOf(offset) - 1] + 1;
  }

  lineText(line: number): string {
    return this.text.slice(this.lineStarts[line - 1], this.lineStarts[line]).replace(/\n$/, "");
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

export function wholeText(file: string, text: string): Span {
  const source = new Source(file, text);
  return { source, offset: 0, end: source.text.length };
}

export function lineAt({ source, offset }: Position): number {
  return source.lineOf(offset);
}
