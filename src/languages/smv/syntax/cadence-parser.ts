// Cadence SMV as modules of the other dialects: types are written out, a struct is a module, and a
// parameter with a direction is a variable and an assignment.

import { refuse } from "../../../text/diagnostics.js";
import { MAX_NESTING } from "../../../text/limits.js";
import { lineAt, type Span } from "../../../text/source.js";
import { symbolListener } from "../../../text/symbols.js";
import { Matcher, type Phrase } from "../../../text/syntax/matcher.js";
import type { Token } from "../../../text/syntax/scanner.js";
import { CadenceTermReader } from "./cadence-terms.js";
import { CADENCE_SYNTAX, cadenceTokens } from "./cadence-tokens.js";
import { itemsOf } from "./terms.js";
import {
  assignmentsIn,
  chained,
  type ModuleSyntax,
  type Statement,
  type TermSyntax,
  type TypeSyntax,
} from "./tree.js";
import { arrayTypeOf, indicesOf, typeOf } from "./types.js";

const matcher = new Matcher(CADENCE_SYNTAX);
const reader = new CadenceTermReader();

const CONDITIONAL = [
  "Assignment",
  "Block",
  "If",
  "CaseStatement",
  "Switch",
  "Default",
  "Loop",
  "ForAll",
  "begin",
];

export function parseCadenceFormula(span: Span): TermSyntax {
  return reader.term(
    matcher.matchText(cadenceTokens(span, true), span, "Condition", "formula").parts[0],
  );
}

export function parseCadence(span: Span): ModuleSyntax[] {
  try {
    return new CadenceParser(matcher.matchText(cadenceTokens(span, false), span, "File", "file"))
      .modules;
  } catch (error) {
    // Statements nest without brackets, and Ohm recurses into them.
    if (!(error instanceof RangeError)) throw error;
    return refuse(span, "statements are nested too deeply");
  }
}

/** What a statement lies in. */
interface Context {
  readonly depth: number;
  /** The keyword of the nearest that only assignments may lie in. */
  readonly conditional?: Token;
  readonly counters: readonly string[];
}

const TOP: Context = { depth: 0, counters: [] };

function withCounter({ counters }: Context, counter: Token): string[] {
  if (counters.includes(counter.text))
    refuse(counter, `"${counter.text}" counts an outer loop already`);
  return [...counters, counter.text];
}

class CadenceParser {
  readonly modules: ModuleSyntax[] = [];
  private readonly types = new Map<string, TypeSyntax>();

  constructor(file: Phrase) {
    // A type may be used before the file defines it.
    for (const part of file.parts) if (part.rule === "Typedef") this.statements(part, TOP);
    for (const part of file.parts) if (part.rule === "Module") this.module(part);
    if (this.modules.length === 0) refuse(file.token, 'a model needs a "module main"');
  }

  private module({ parts: [, { token: name }, list, block] }: Phrase): void {
    const formals = list.parts
      .flatMap(({ parts }) => itemsOf(parts[1].open("Names")))
      .map(({ token }) => token);
    const statements = this.statements(block, TOP);
    const assigned = new Set(assignmentsIn(statements).map(({ target }) => target.token.text));
    const declared = new Map(
      statements.flatMap((each) =>
        each.kind === "variable" && each.name.kind === "name" ? [[each.name.token.text, each]] : [],
      ),
    );

    for (const formal of formals)
      symbolListener?.use(formal, () => declared.get(formal.text)?.name.token);
    if (name.text === "main") {
      const stray = formals.find(({ text }) => !declared.has(text) && !assigned.has(text));
      if (stray) refuse(stray, `the parameter "${stray.text}" of "main" needs a type`);
      this.modules.push({ name, parameters: [], statements });
      return;
    }
    const parameters = formals.map((formal) => {
      const { name: own, section } = declared.get(formal.text) ?? {};
      if (!own || !section) return formal;
      const actual: TermSyntax = {
        kind: "name",
        token: { ...own.token, text: `the argument for ${formal.text}` },
      };
      const isOutput =
        section.text === "output" || (section.text !== "input" && assigned.has(formal.text));
      const [target, value] = isOutput ? [actual, own] : [own, actual];
      statements.push({ kind: "assignment", section, target, value });
      return { ...formal, text: actual.token.text };
    });
    this.modules.push({ name, parameters, statements });
  }

  private statements(phrase: Phrase, outer: Context): Statement[] {
    const { rule, token: section, parts } = phrase;
    const context = { ...outer, depth: outer.depth + 1 };
    if (outer.depth > MAX_NESTING)
      refuse(section, `statements are nested more than ${MAX_NESTING} deep`);
    if (outer.conditional && !CONDITIONAL.includes(rule))
      refuse(section, `only assignments can stand in "${outer.conditional.text}"`);
    const inner = (part: Phrase): Statement[] =>
      this.statements(part, { ...context, conditional: section });
    const references = (list: Phrase): TermSyntax[] =>
      itemsOf(list).map((each) => reader.primary(each));
    switch (rule) {
      case "Block":
        return parts[1].open("Statements").parts.flatMap((each) => this.statements(each, context));
      case "If": {
        const [first, others, last] = parts;
        const arms = [first, ...others.parts.map((each) => each.parts[2])].map((branch) => ({
          condition: reader.term(branch.parts[2].open("Expr")),
          body: inner(branch.parts[4]),
        }));
        return [
          {
            kind: "choice",
            section,
            arms: [...arms, ...last.parts.map((each) => ({ body: inner(each.parts[2]) }))],
          },
        ];
      }
      case "CaseStatement":
      case "Switch": {
        const arms = reader.armsOf(parts[parts.length - 2].open("Alternatives").parts, phrase, 0);
        return [
          {
            kind: "choice",
            section,
            arms: arms.map(({ condition, content }) => ({ condition, body: inner(content) })),
          },
        ];
      }
      case "Default":
        return [{ kind: "default", section, layers: [inner(parts[1]), inner(parts[4])] }];
      case "Loop":
        return [this.loop(phrase, context)];
      case "ForAll":
        return this.forAll(phrase, reader.terms(parts[2].open("Exprs")), context);
      case "Typedef": {
        const { token: name } = parts[1];
        const earlier = this.types.get(name.text);
        if (earlier)
          refuse(name, `there is already a type "${name.text}", in line ${lineAt(earlier.token)}`);
        const type = this.type(parts[2], context);
        if (section.text === "scalarset" && type.kind !== "range")
          refuse(type.token, 'a scalarset needs a range, such as "0..3"');
        this.types.set(name.text, type);
        return [];
      }
      case "Assertion": {
        const title = parts[0].optional && reader.primary(parts[0].optional.parts[0]);
        return [{ kind: "assertion", section, title, formula: reader.term(parts[2]) }];
      }
      case "Proof": {
        const premises = parts[0].parts.flatMap((each) => references(each.parts[1]));
        return [{ kind: "proof", section, premises, goals: references(parts[2]) }];
      }
      case "Assumption":
        return [{ kind: "assumption", section, titles: references(parts[1]) }];
      case "Declaration": {
        const type = this.type(parts[3], context);
        const direction = parts[0].optional?.token ?? { ...section, text: "VAR" };
        return references(parts[1]).map((name) => ({
          kind: "variable",
          section: direction,
          name,
          type,
        }));
      }
      case "Assignment":
        return [reader.assignment(phrase, section)];
      default:
        return [];
    }
  }

  private loop({ token: section, parts }: Phrase, context: Context): Statement {
    const [first, , condition, , step] = parts[2].open("Range").parts;
    const { token: counter } = first;
    const counters = withCounter(context, counter);
    const [start, next] = [first, step].map(({ parts: [name, sign, value] }) =>
      name.token.text === counter.text && sign.token.text === "="
        ? reader.term(value)
        : refuse(name.token, `expected "${counter.text} = …"`),
    );
    const body = this.statements(parts[4], {
      ...context,
      counters,
      conditional: section.text === "chain" ? section : context.conditional,
    });
    return { kind: "loop", section, counter, start, condition: reader.term(condition), next, body };
  }

  /** A loop for each `i in T`. */
  private forAll(
    phrase: Phrase,
    [head, ...others]: readonly TermSyntax[],
    context: Context,
  ): Statement[] {
    const { token: section, parts } = phrase;
    if (!head) return this.statements(parts[4], context);
    const isHead =
      head.kind === "chain" && head.operators[0].token.text === "in" && head.operands.length === 2;
    if (!isHead || head.operands[0].kind !== "name")
      refuse(head.token, 'expected a name and its type, such as "i in T"');
    const [name, domain] = head.operands;
    const { min: start, max } = indicesOf(domain, this.types);
    const one: TermSyntax = { kind: "number", token: { ...section, kind: "number", text: "1" } };
    const [condition, next] = [chained("<=", [name, max]), chained("+", [name, one])];
    const body = this.forAll(phrase, others, {
      ...context,
      counters: withCounter(context, name.token),
    });
    return [{ kind: "loop", section, counter: name.token, start, condition, next, body }];
  }

  private type({ parts: [dimensions, base] }: Phrase, context: Context): TypeSyntax {
    return arrayTypeOf(dimensions.parts, this.elementType(base, context), reader, this.types);
  }

  private elementType(type: Phrase, context: Context): TypeSyntax {
    const { rule, token, parts } = type;
    if (rule === "Generic")
      return { kind: "array", token, ...indicesOf(reader.term(parts[1]), this.types) };
    if (rule === "Struct") {
      const name = { ...token, text: `struct ${this.modules.length}` };
      const statements: Statement[] = [];
      this.modules.push({ name, parameters: [], statements });
      for (const each of this.statements(parts[1], context)) statements.push(each);
      return { kind: "instance", token, module: name, isProcess: false, actuals: [] };
    }
    const isName = rule === "Instance" && !parts[2].optional;
    return (isName && this.types.get(token.text)) || typeOf(type, reader);
  }
}
