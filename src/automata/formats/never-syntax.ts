// The statements of Promela that never claims are made of.

import { refuse } from "../../text/diagnostics.js";
import { MAX_EXPRESSION_DEPTH } from "../../text/limits.js";
import { Source, type Span } from "../../text/source.js";
import { C_SYMBOLS, C_WORDS, scan, type Lexicon, type Token } from "../../text/syntax/scanner.js";

export interface Statement {
  readonly kind: "guard" | "else" | "assert" | "jump" | "if" | "do" | "atomic";
  readonly labels: readonly Token[];
  /** Of a guard or an assertion; `skip` has none. */
  readonly condition?: Span;
  /** Of a `goto`; `break` has none. */
  readonly target?: Token;
  /** The options of `if` and `do`. An `atomic` has one: a guard and an assertion. */
  readonly bodies: readonly (readonly Statement[])[];
}

const LEXICON: Lexicon = {
  ...C_WORDS,
  keywords: new Set("never if fi do od goto break skip else assert atomic d_step".split(" ")),
  symbols: new RegExp(`::|@|${C_SYMBOLS.source}`, "y"),
};
const SEPARATORS = [";", "->"];
const CLOSERS = ["::", "fi", "od", "}"];

const TIGHTER_THAN_CONNECTIVES = /^([-+*/%^]|[<>]=?|[=!]=|<<|>>)$/;

/** `P@s` and `P:x` are what a formula writes with a dot. */
export function withDots(text: string): string {
  return text.replace(/(?<=\w)[@:](?=[A-Za-z_])/g, ".");
}

/** The name of a process is no label. */
export function parseNever(text: Span, processes: readonly string[]): Statement[] {
  const tokens = scan(text, LEXICON);
  const end: Token = { ...text, kind: "symbol", text: "", offset: text.end };
  const guards = new Source(text.source.file, withDots(text.source.text));
  let position = 0;
  const peek = (ahead: number = 0): Token => tokens[position + ahead] ?? end;
  const accept = (...texts: string[]): boolean => texts.includes(peek().text) && ++position > 0;
  const expect = (wanted: string): unknown =>
    accept(wanted) || refuse(peek(), `expected "${wanted}" in a never claim`);
  const name = (): Token =>
    peek().kind === "name" ? tokens[position++] : refuse(peek(), "expected a label");

  const isLabel = (): boolean =>
    peek().kind === "name" && peek(1).text === ":" && !processes.includes(peek().text);

  /** Control is never at these statements alone, so their labels would accept nothing. */
  function refuseAccepting(statements: readonly Statement[], where: string): void {
    const label = statements.flatMap(({ labels }) => labels).find(isAcceptLabel);
    if (label)
      refuse(label, `an accept label cannot stand ${where}; put it before the whole statement`);
  }

  function sequence(depth: number, isInLoop: boolean): Statement[] {
    if (depth > MAX_EXPRESSION_DEPTH)
      refuse(peek(), `statements are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
    const statements: Statement[] = [];
    do {
      statements.push(statement(depth, isInLoop));
      while (accept(...SEPARATORS));
    } while (peek() !== end && !CLOSERS.includes(peek().text));
    return statements;
  }

  function statement(depth: number, isInLoop: boolean): Statement {
    const labels: Token[] = [];
    for (; isLabel(); position++) labels.push(name());
    const [first, plain] = [peek(), { labels, bodies: [] }];
    if (accept("goto")) return { ...plain, kind: "jump", target: name() };
    if (accept("break"))
      return isInLoop ? { ...plain, kind: "jump" } : refuse(first, '"break" stands only in a "do"');
    if (accept("skip")) return { ...plain, kind: "guard" };
    if (accept("else"))
      return tokens[position - 2].text === "::"
        ? { ...plain, kind: "else" }
        : refuse(first, '"else" stands only right after "::"');
    if (accept("assert")) return { ...plain, kind: "assert", condition: condition() };
    if (accept("atomic", "d_step")) {
      expect("{");
      const body = sequence(depth + 1, isInLoop);
      expect("}");
      if (body.map(({ kind }) => kind).join() !== "guard,assert")
        refuse(
          first,
          `"${first.text}" is read only in the form "${first.text} { GUARD -> assert(TEST) }"`,
        );
      refuseAccepting(body, `inside "${first.text}"`);
      return { labels, kind: "atomic", bodies: [body] };
    }
    if (!accept("if", "do")) return { ...plain, kind: "guard", condition: condition() };
    const kind = first.text as "if" | "do";
    const bodies: Statement[][] = [];
    expect("::");
    do bodies.push(sequence(depth + 1, isInLoop || kind === "do"));
    while (accept("::"));
    expect(kind === "if" ? "fi" : "od");
    refuseAccepting(
      bodies.map(([guard]) => guard),
      'right after "::"',
    );
    return { labels, kind, bodies };
  }

  function condition(): Span {
    const [start, { offset }] = [position, peek()];
    for (
      let open = 0;
      peek() !== end && (open > 0 || ![...SEPARATORS, ...CLOSERS].includes(peek().text));
      position++
    ) {
      const token = peek();
      open += Number(token.text === "(") - Number(token.text === ")");
      // A formula would read these otherwise than Promela does.
      if (["&", "|", "->"].includes(token.text))
        refuse(
          token,
          `"${token.text}" cannot stand in a guard of a never claim; name the test with --ap`,
        );
    }
    refuseLooseNegation(tokens.slice(start, position));
    if (position === start) refuse(peek(), "expected a statement of a never claim");
    return { source: guards, offset, end: peek().offset };
  }

  expect("never");
  if (peek().kind === "name") position++;
  expect("{");
  const body = sequence(0, false);
  expect("}");
  if (peek() !== end) refuse(peek(), "expected the end of the file after the never claim");
  return body;
}

export function isAcceptLabel({ text }: Token): boolean {
  return text.startsWith("accept");
}

/** `!x == 1` is `(!x) == 1` in Promela, and `!(x == 1)` in a formula. */
function refuseLooseNegation(tokens: readonly Token[]): void {
  // For each open bracket, the "!" of the operand that is being read.
  const negations: (Token | undefined)[] = [undefined];
  for (const token of tokens) {
    const { text } = token;
    const negation = negations.at(-1);
    if (text === "(" || text === "[") negations.push(undefined);
    else if (text === ")" || text === "]") negations.pop();
    else if (text === "!") negations.splice(-1, 1, token);
    else if (text === "&&" || text === "||") negations.splice(-1, 1, undefined);
    else if (negation && TIGHTER_THAN_CONNECTIVES.test(text))
      refuse(
        negation,
        `Promela and formulas differ on whether this "!" reaches over the "${text}"; add brackets`,
      );
  }
}
