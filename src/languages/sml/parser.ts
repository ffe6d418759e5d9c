import { refuse } from "../../text/diagnostics.js";
import { MAX_NESTING } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import { Cursor } from "../../text/syntax/cursor.js";
import { C_WORDS, type Lexicon, type Token } from "../../text/syntax/scanner.js";
import type { Block, Condition, Procedure, ProgramSyntax, StatementSyntax } from "./syntax.js";

const CLOSERS = "endprog endproc else endif endloop case default endswitch || endparallel".split(
  " ",
);
const OPENERS =
  `program input output internal procedure raise lower skip exit break if then while do
  loop switch parallel true false`.split(/\s+/);

export const LEXICON: Lexicon = {
  ...C_WORDS,
  keywords: new Set([...OPENERS, ...CLOSERS]),
  lineComments: ["--"],
  symbols: /#define\b|:=|==|\|\||&&|[!&|(),;:=~]/y,
  respellings: new Map(Object.entries({ "&&": "&", "||": "|" })),
};

const LOOSEST_FIRST = ["|", "&", "=="] as const;

/** The signs of other languages. */
const SPELLINGS = new Map(
  Object.entries({ "&&": "&", "||": "|", "~": "!", "=": "==", and: "&", or: "|" }),
);

export class Parser {
  private readonly cursor: Cursor;
  private depth = 0;

  constructor(tokens: readonly Token[], text: Span) {
    this.cursor = new Cursor(tokens, text);
  }

  program(): ProgramSyntax {
    const { cursor } = this;
    cursor.expect("program");
    const name = cursor.name("the name of the program");
    cursor.expect(";");
    const variables: ProgramSyntax["variables"][number][] = [];
    for (let role; (role = cursor.accept("input", "output", "internal")); cursor.expect(";")) {
      do variables.push({ name: cursor.name("a name"), isInput: role.text === "input" });
      while (cursor.accept(","));
    }
    const procedures: Procedure[] = [];
    while (cursor.accept("procedure")) procedures.push(this.procedure());
    const body = this.blockUntil("endprog");
    if (!cursor.isAtEnd) cursor.refuseNext("the end of the file");
    return { name, variables, procedures, body };
  }

  /** Nothing, if the text is something else. */
  wholeCondition(): Condition | undefined {
    const condition = this.condition();
    return this.cursor.isAtEnd ? condition : undefined;
  }

  private procedure(): Procedure {
    const name = this.cursor.name("the name of the procedure");
    const parameters = this.list(() => this.cursor.name("a parameter"));
    return { name, parameters, body: this.blockUntil("endproc") };
  }

  private list<Item>(item: () => Item): Item[] {
    const { cursor } = this;
    const items: Item[] = [];
    cursor.expect("(");
    if (cursor.accept(")")) return items;
    do items.push(item());
    while (cursor.accept(","));
    this.afterCondition(")");
    return items;
  }

  private blockUntil(closer: string): Block {
    const block = this.block();
    if (!this.cursor.accept(closer)) this.cursor.refuseNext(`"${closer}"`);
    return block;
  }

  private block(): Block {
    const { cursor } = this;
    const isOver = (): boolean => cursor.isAtEnd || CLOSERS.includes(cursor.next.text);
    const block: StatementSyntax[] = [];
    while (!isOver()) {
      block.push(this.nested(() => this.statement()));
      if (!isOver()) this.afterCondition(";");
    }
    return block;
  }

  private statement(): StatementSyntax {
    const { cursor } = this;
    const token = cursor.next;
    const always: Condition = { kind: "true", token };
    if (cursor.accept("skip", "exit", "break")) return { kind: token.text as "skip", token };
    if (cursor.accept("raise", "lower")) {
      cursor.expect("(");
      const target = cursor.name("a variable");
      cursor.expect(")");
      const value: Condition = { kind: token.text === "raise" ? "true" : "false", token };
      return { kind: "assignment", token, target, value };
    }
    if (cursor.accept("if")) {
      const condition = this.conditionUntil("then");
      const first = this.block();
      const second = cursor.accept("else") ? this.block() : [];
      cursor.expect("endif");
      return { kind: "if", token, condition, bodies: [first, second] };
    }
    if (token.text === "while" || token.text === "loop") {
      const condition = cursor.accept("while") ? this.conditionUntil("do") : always;
      cursor.expect("loop");
      return { kind: "loop", token, condition, body: this.blockUntil("endloop") };
    }
    if (cursor.accept("switch")) {
      const cases = [];
      while (cursor.accept("case"))
        cases.push({ condition: this.conditionUntil(":"), body: this.block() });
      if (cursor.accept("default") && cursor.expect(":"))
        cases.push({ condition: always, body: this.block() });
      cursor.expect("endswitch");
      return { kind: "switch", token, cases };
    }
    if (cursor.accept("parallel")) {
      const branches = [this.block()];
      while (cursor.accept("||")) branches.push(this.block());
      cursor.expect("endparallel");
      return { kind: "parallel", token, branches };
    }
    cursor.name("a statement");
    if (cursor.accept(":="))
      return { kind: "assignment", token, target: token, value: this.condition() };
    if (cursor.next.text !== "(") cursor.refuseNext('":=" or "("');
    return { kind: "call", token, actuals: this.list(() => this.condition()) };
  }

  private conditionUntil(closer: string): Condition {
    const condition = this.condition();
    this.afterCondition(closer);
    return condition;
  }

  private afterCondition(wanted: string): void {
    const spelling = SPELLINGS.get(this.cursor.next.text);
    if (!this.cursor.accept(wanted))
      this.cursor.refuseNext(`"${wanted}"`, spelling ? `; SML writes "${spelling}"` : "");
  }

  private condition(level: number = 0): Condition {
    const kind = LOOSEST_FIRST.at(level);
    if (!kind) return this.nested(() => this.operand());
    const operands = [this.condition(level + 1)];
    while (this.cursor.accept(kind)) operands.push(this.condition(level + 1));
    return operands.length > 1 ? { kind, token: operands[0].token, operands } : operands[0];
  }

  private operand(): Condition {
    const { cursor } = this;
    const token = cursor.next;
    if (cursor.accept("true", "false")) return { kind: token.text as "true", token };
    if (cursor.accept("!"))
      return { kind: "!", token, operands: [this.nested(() => this.operand())] };
    if (cursor.accept("(")) return this.conditionUntil(")");
    if (token.kind !== "name")
      cursor.refuseNext("a condition", token.text === "~" ? '; SML writes "!"' : "");
    return { kind: "name", token: cursor.take() };
  }

  private nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_NESTING)
      refuse(this.cursor.next, `statements and brackets are nested more than ${MAX_NESTING} deep`);
    const result = read();
    this.depth--;
    return result;
  }
}
