// Moped's syntax, without its variables: "(p<a>)", and then rules such as `p<a> --> q<b a> "label"`.

import { ExpressionPool } from "../../model/expression.js";
import { headOf, type PushdownSystem, type Rule } from "../../model/pushdown.js";
import { refuse } from "../../text/diagnostics.js";
import { lineAt, type Span } from "../../text/source.js";
import { C_WORDS, scan, type Lexicon, type Token } from "../../text/syntax/scanner.js";
import { groupedBy } from "../../util/arrays.js";

const LEXICON: Lexicon = {
  ...C_WORDS,
  keywords: new Set(),
  blanks: /[\s\u200b]+|[#%].*/y,
  // Any other sign is read too, so that an expression over variables can be named as such.
  symbols: /-->|"[^"\n]*"|[!-/:-@[-^`{-~]/y,
};
const DECLARATIONS = ["define", "global", "local", "bool", "int"];

interface Side {
  readonly control: number;
  readonly stack: readonly number[];
  readonly text: string;
}

export function readSystem(text: Span): PushdownSystem {
  const tokens = scan(text, LEXICON);
  const end: Token = { ...text, kind: "symbol", text: "", offset: text.end };
  const [controls, symbols] = [new Map<string, number>(), new Map<string, number>()];
  let position = 0;
  const peek = (): Token => tokens[position] ?? end;
  const refuseNext = (wanted: string): never =>
    refuse(
      peek(),
      `expected ${wanted}, but ${peek() === end ? "the file ends" : `found "${peek().text}"`}`,
    );
  const refuseVariables = (): never =>
    refuse(
      peek(),
      "Moped's variables cannot be used; a rule has only control locations and stack symbols",
    );
  const expect = (wanted: string): unknown =>
    peek().text === wanted ? position++ : refuseNext(`"${wanted}"`);

  function numberOf(names: Map<string, number>, role: string): number {
    const { text: name } = peek().kind === "name" ? tokens[position++] : refuseNext(role);
    if (!names.has(name)) names.set(name, names.size);
    return names.get(name) as number;
  }

  function side(): Side {
    const first = position;
    const control = numberOf(controls, "a control location");
    expect("<");
    const stack: number[] = [];
    while (peek().text !== ">") stack.push(numberOf(symbols, 'a stack symbol or ">"'));
    const word = tokens.slice(first + 2, position++).map((token) => token.text);
    return { control, stack, text: `${tokens[first].text}<${word.join(" ")}>` };
  }

  function rule(): Rule {
    const [first, left] = [peek(), side()];
    if (left.stack.length !== 1)
      refuse(first, "the left side of a rule has exactly one stack symbol");
    expect("-->");
    const right = side();
    const label =
      peek().kind === "quoted" && peek().text.length > 1 ? ` ${tokens[position++].text}` : "";
    if (peek().text === "(") refuseVariables();
    return {
      from: left.control,
      top: left.stack[0],
      to: right.control,
      pushed: right.stack,
      text: `${left.text} --> ${right.text}${label}`,
      line: lineAt(first),
    };
  }

  if (DECLARATIONS.includes(peek().text)) refuseVariables();
  if (peek().text !== "(") refuseNext('the initial configuration, such as "(p<main>)"');
  position++;
  const { control, stack } = side();
  expect(")");
  const rules: Rule[] = [];
  while (peek() !== end) rules.push(rule());
  const names = { controls: [...controls.keys()], symbols: [...symbols.keys()] };
  return {
    ...names,
    pool: new ExpressionPool(),
    initial: { control, stack },
    rules: groupedBy(rules, ({ from, top }) => headOf(names, from, top)),
  };
}
