// The m4 machine: it reads tokens, gathers the arguments of macro calls, and reads each expansion
// again. It does not recurse. What the macros themselves do is in the files beside this one.

import { refuse } from "../../../text/diagnostics.js";
import type { WarningCode } from "../../../text/input-error.js";
import { MAX_MACRO_DEPTH, MAX_MACRO_WORK, MAX_TEXT_LENGTH } from "../../../text/limits.js";
import type { Source } from "../../../text/source.js";
import { type Expansion, Input } from "./input.js";
import { append, madeUp, type Piece, stringOf, type Text } from "./text.js";

export interface Call {
  readonly name: string;
  readonly args: readonly Text[];
  /** By position, the arguments that are predefined macros, as `defn` gives them. */
  readonly builtins?: readonly (Macro | undefined)[];
  /** How often `indir` or `builtin` has passed it on. */
  readonly indirections?: number;
  /** Its offset in the file. */
  readonly at: number;
}

export interface Macro {
  readonly expand: (call: Call, expander: Expander) => Expansion | void;
  /** Without "(" after it, its name is a plain word. */
  readonly needsArguments?: boolean;
  /** A lone word as its first argument is taken as it stands, even if it is a macro. */
  readonly beginsWithName?: boolean;
  /** Of a macro that is defined by a text. */
  readonly body?: Text;
}

/** What begins and what ends each. With an empty beginning there are none. */
interface Delimiters {
  readonly quotes: readonly [string, string];
  readonly comments: readonly [string, string];
}

export interface Remark {
  readonly at: number;
  readonly code: WarningCode;
  readonly message: string;
}

interface OpenCall extends Call {
  readonly macro: Macro;
  readonly args: Piece[][];
  builtins?: Macro[];
  readonly depth: number;
  openBrackets: number;
}

const MOST_REMARKS = 1000;
const WORD = /\w*/y;
const BLANKS = /[ \t\n\r\f\v\u00a0]*/y;
const REST_OF_LINE = /[^\n]*/y;

export class Expander {
  /** The definitions that have been expanded or asked about. */
  readonly used = new Set<Macro>();
  /** Where output goes: 0 is the result, and a negative number discards it. */
  diversion: number = 0;
  readonly remarks: Remark[] = [];

  private readonly diversions = new Map<number, Piece[]>();
  /** For each name its definitions, the latest last. */
  private readonly definitions = new Map<string, Macro[]>();
  private readonly input = new Input();
  private readonly openCalls: OpenCall[] = [];
  private latest: Call | undefined;
  private work = 0;
  private outputLength = 0;
  private delimiters: Delimiters = { quotes: ["`", "'"], comments: ["//", "\n"] };
  /** The characters that begin no token: outside quotes and comments, and inside each. */
  private runs = runsOf(this.delimiters);
  /** What `m4wrap` has left for the end. */
  private readonly wrapped: Piece[] = [];

  constructor(
    readonly source: Source,
    readonly predefined: ReadonlyMap<string, Macro>,
  ) {
    for (const [name, macro] of predefined) this.define(name, macro);
  }

  find(name: string): Macro | undefined {
    return this.definitions.get(name)?.at(-1);
  }

  get names(): Iterable<string> {
    return this.definitions.keys();
  }

  /** Like `find`, where the answer matters to the result. */
  consult(name: string): Macro | undefined {
    const macro = this.find(name);
    if (macro) this.used.add(macro);
    return macro;
  }

  /** The definitions of a name, to be changed at will. */
  stackOf(name: string): Macro[] {
    const stack = this.definitions.get(name) ?? [];
    this.definitions.set(name, stack);
    return stack;
  }

  define(name: string, macro: Macro): void {
    this.stackOf(name).splice(-1, 1, macro);
  }

  refuse({ at }: { at: number }, message: string): never {
    return refuse({ source: this.source, offset: at }, message);
  }

  /** Names the call to point at if a limit is passed next. */
  blame(call: Call): void {
    this.latest = call;
  }

  spend(steps: number): void {
    this.work += steps;
    if (this.work > MAX_MACRO_WORK)
      this.runaway(`expanding takes more than ${MAX_MACRO_WORK} steps`);
  }

  /** A macro that copies a text calls this before it does. */
  charge(text: Expansion): void {
    for (const item of text) this.spend(typeof item === "function" ? 1 : 1 + item.text.length / 16);
  }

  countAsOutput({ text }: Piece): void {
    this.outputLength += text.length;
    if (this.outputLength > MAX_TEXT_LENGTH)
      this.runaway(`the macros expand to more than ${MAX_TEXT_LENGTH} characters`);
  }

  /** Text that will not be expanded when it is read again. */
  inQuotes(text: string): string {
    const [open, close] = this.delimiters.quotes;
    return open + text + close;
  }

  /** Texts in quotes, with commas between them. */
  quotedList(texts: readonly Text[], at: number): Text {
    const [open, close] = this.delimiters.quotes;
    return texts.flatMap((text, i) => [
      madeUp(i > 0 ? `,${open}` : open, at),
      ...text,
      madeUp(close, at),
    ]);
  }

  delimit(changes: Partial<Delimiters>): void {
    this.delimiters = { ...this.delimiters, ...changes };
    this.runs = runsOf(this.delimiters);
    this.spend(50);
  }

  tell({ at }: Call, message: string, code: WarningCode = "macro-message"): void {
    if (this.remarks.length < MOST_REMARKS) this.remarks.push({ at, code, message });
  }

  readAtEnd(text: Piece): void {
    this.charge([text]);
    this.wrapped.push(text);
  }

  /** Drops all that is yet to be read, and all that is diverted. */
  exit(): void {
    this.input.clear();
    this.wrapped.length = this.openCalls.length = 0;
    for (const number of this.diversions.keys()) if (number !== 0) this.diversions.delete(number);
  }

  /** A predefined macro has no text. It can be the beginning of an argument, and is nothing elsewhere. */
  passBuiltin(macro: Macro): void {
    const call = this.openCalls.at(-1);
    if (call?.args.at(-1)?.length === 0) (call.builtins ??= [])[call.args.length - 1] = macro;
  }

  skipLine(): void {
    this.input.takeRun(REST_OF_LINE);
    if (this.input.peek() === "\n") this.input.takeOne();
  }

  /** Moves a diversion to the current one, past any open call and without reading it again. */
  undivert(number: number): void {
    const text = this.diversions.get(number);
    if (!text || number <= 0 || number === this.diversion) return;
    this.diversions.delete(number);
    this.charge(text);
    for (const piece of text) this.outputLength -= piece.text.length;
    for (const piece of text) this.output(piece);
  }

  undivertAll(): void {
    this.work += this.diversions.size;
    for (const number of [...this.diversions.keys()].sort((a, b) => a - b)) this.undivert(number);
  }

  /** Gives the output, diversion 1, and the later diversions. */
  run(): [Text, Text, Text] {
    const { input } = this;
    input.push([{ text: this.source.text, at: 0, isMadeUp: false }], 0);
    while (!input.isAtEnd) {
      while (!input.isAtEnd) this.step();
      input.push(this.wrapped.splice(0).reverse(), 0);
    }
    const unclosed = this.openCalls.at(-1);
    if (unclosed)
      this.refuse(unclosed, `the arguments of "${unclosed.name}" are never closed with ")"`);
    const later = [...this.diversions].filter(([number]) => number > 1).sort(([a], [b]) => a - b);
    return [
      this.diversions.get(0) ?? [],
      this.diversions.get(1) ?? [],
      later.flatMap(([, text]) => text),
    ];
  }

  private step(): void {
    const { input } = this;
    const next = input.peek();
    if (next === "") this.runDeferred();
    else if (input.startsWith(this.delimiters.comments[0])) this.emit(this.comment());
    else if (/[A-Za-z_]/.test(next)) this.word();
    else if (input.startsWith(this.delimiters.quotes[0])) this.emit(this.quoted());
    else if ("(),".includes(next)) this.punctuation(input.takeOne());
    else this.emit(input.takeRun(this.runs.plain, [input.takeOne()]));
  }

  private comment(): Text {
    const { input } = this;
    const [open, close] = this.delimiters.comments;
    const text = input.take(open.length);
    for (; input.takeRun(this.runs.inComment, text), input.peek() !== ""; input.take(1, text)) {
      this.spend(close.length);
      if (input.startsWith(close)) return input.take(close.length, text);
    }
    return close === "\n"
      ? text
      : this.refuse(text[0], `this comment is never closed with ${close}`);
  }

  private runDeferred(): void {
    const { depth } = this.input;
    const expansion = this.input.takeDeferred()?.() ?? [];
    this.charge(expansion);
    this.input.push(expansion, depth);
  }

  private quoted(): Text {
    const { input } = this;
    const [open, close] = this.delimiters.quotes;
    const [opener] = input.take(open.length);
    const text: Piece[] = [];
    for (let depth = 1; ; this.spend(Math.max(open.length, close.length))) {
      input.takeRun(this.runs.inQuotes, text);
      if (input.peek() === "") this.refuse(opener, `this quotation is never closed with ${close}`);
      const found = [close, open].find((delimiter) => input.startsWith(delimiter));
      if (found !== undefined) depth += found === close ? -1 : 1;
      input.take(found?.length ?? 1, depth === 0 ? [] : text);
      if (depth === 0) return text;
    }
  }

  private word(): void {
    const { input, openCalls } = this;
    const depth = Math.max(input.depth, openCalls.length) + 1;
    const word = input.takeRun(WORD);
    const name = stringOf(word);
    const macro = this.find(name);
    const hasArguments = input.peek() === "(";
    if (!macro || (macro.needsArguments && !hasArguments) || this.isFirstName())
      return this.emit(word);

    this.used.add(macro);
    const call: OpenCall = { name, at: word[0].at, macro, args: [], depth, openBrackets: 0 };
    if ((macro.body && macro !== this.predefined.get(name)) || !this.latest) this.blame(call);
    if (depth > MAX_MACRO_DEPTH)
      this.runaway(`macro calls are nested more than ${MAX_MACRO_DEPTH} deep`);
    if (!hasArguments) return this.invoke(call);
    input.takeOne();
    openCalls.push(call);
    this.beginArgument(call);
  }

  /** Whether the word just read is the whole first argument of a macro that begins with a name. */
  private isFirstName(): boolean {
    const call = this.openCalls.at(-1);
    return (
      !!call?.macro.beginsWithName &&
      call.args.length === 1 &&
      call.args[0].length === 0 &&
      /^[, ]$/.test(this.input.peek())
    );
  }

  private punctuation(piece: Piece): void {
    const call = this.openCalls.at(-1);
    if (call?.openBrackets === 0 && piece.text === ",") return this.beginArgument(call);
    if (call?.openBrackets === 0 && piece.text === ")")
      return this.invoke(this.openCalls.pop() as OpenCall);
    if (call && piece.text === "(") call.openBrackets++;
    if (call && piece.text === ")") call.openBrackets--;
    this.emit([piece]);
  }

  private beginArgument(call: OpenCall): void {
    this.work += 4;
    call.args.push([]);
    this.input.takeRun(BLANKS);
  }

  private invoke(call: OpenCall): void {
    call.builtins?.forEach((_, position) => (call.args[position] = []));
    const expansion = call.macro.expand(call, this) ?? [];
    this.work += 4;
    this.charge(expansion);
    this.input.push(expansion, call.depth);
  }

  private emit(text: Text): void {
    this.charge(text);
    const argument = this.openCalls.at(-1)?.args.at(-1);
    for (const piece of text) {
      if (argument) append(argument, piece);
      else this.output(piece);
    }
  }

  private output(piece: Piece): void {
    if (this.diversion < 0) return;
    const text = this.diversions.get(this.diversion) ?? [];
    this.diversions.set(this.diversion, text);
    append(text, piece);
    this.countAsOutput(piece);
  }

  private runaway(problem: string): never {
    const { latest } = this;
    const advice = latest ? `; does "${latest.name}" call itself, or loop, without end?` : "";
    return this.refuse(latest ?? { at: 0 }, problem + advice);
  }
}

function runsOf({
  quotes,
  comments,
}: Delimiters): Record<"plain" | "inQuotes" | "inComment", RegExp> {
  const upTo = (delimiters: readonly string[], more: string = ""): RegExp =>
    new RegExp(
      `[^${more}${delimiters.map((each) => each.charAt(0).replace(/[\\\]^-]/, "\\$&")).join("")}]*`,
      "y",
    );
  return {
    plain: upTo([quotes[0], comments[0]], "A-Za-z_(),"),
    inQuotes: upTo(quotes),
    inComment: upTo([comments[1]]),
  };
}
