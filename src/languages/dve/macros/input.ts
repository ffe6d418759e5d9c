import { append, partOf, type Piece } from "./text.js";

/** Runs when the input reaches it, and gives what to read next. No token reaches across it. */
export type Deferred = () => Expansion;
export type Expansion = readonly (Piece | Deferred)[];

interface Frame {
  readonly item: Piece | Deferred;
  /** How many macro calls have led to it. */
  readonly depth: number;
  next: number;
}

/** What is still to be read: the rest of the file, behind the expansions that are under way. */
export class Input {
  private readonly frames: Frame[] = [];

  get isAtEnd(): boolean {
    return this.frames.length === 0;
  }

  get depth(): number {
    return this.frames.at(-1)?.depth ?? 0;
  }

  push(items: Expansion, depth: number): void {
    for (let i = items.length - 1; i >= 0; i--) {
      const item = items[i];
      if (typeof item === "function" || item.text !== "")
        this.frames.push({ item, depth, next: 0 });
    }
  }

  /** The character so many ahead; empty at the end, and at something deferred. */
  peek(ahead: number = 0): string {
    for (let i = this.frames.length - 1; i >= 0; i--) {
      const { item, next } = this.frames[i];
      if (typeof item === "function") break;
      if (next + ahead < item.text.length) return item.text[next + ahead];
      ahead -= item.text.length - next;
    }
    return "";
  }

  /** Never true of an empty text. */
  startsWith(text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.peek(i) !== text[i]) return false;
    return text !== "";
  }

  clear(): void {
    this.frames.length = 0;
  }

  /** Takes so many characters, which `startsWith` has shown. */
  take(count: number, into: Piece[] = []): Piece[] {
    for (let i = 0; i < count; i++) append(into, this.takeOne());
    return into;
  }

  /** Takes what is next if it is deferred. */
  takeDeferred(): Deferred | undefined {
    const item = this.frames.at(-1)?.item;
    if (typeof item !== "function") return undefined;
    this.frames.pop();
    return item;
  }

  /** Takes the character that `peek` has shown. */
  takeOne(): Piece {
    return this.takeUpTo(this.frames[this.frames.length - 1].next + 1);
  }

  /** Takes a run of characters, across pieces. The sticky pattern matches any number of them. */
  takeRun(pattern: RegExp, into: Piece[] = []): Piece[] {
    for (let frame; (frame = this.frames.at(-1)) && typeof frame.item !== "function";) {
      pattern.lastIndex = frame.next;
      pattern.test(frame.item.text);
      const end = pattern.lastIndex;
      if (end > frame.next) append(into, this.takeUpTo(end));
      if (end < frame.item.text.length) break;
    }
    return into;
  }

  private takeUpTo(end: number): Piece {
    const frame = this.frames[this.frames.length - 1];
    const piece = frame.item as Piece;
    const taken = partOf(piece, frame.next, end);
    frame.next = end;
    if (end === piece.text.length) this.frames.pop();
    return taken;
  }
}
