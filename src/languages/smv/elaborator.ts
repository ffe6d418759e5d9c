// From the syntax of an expression to its value: names are looked up, types checked, and
// definitions and parameters written out.

import { readsOf, readsStep } from "../../model/terms/term.js";
import { refuse } from "../../text/diagnostics.js";
import { InputError } from "../../text/input-error.js";
import { MAX_NESTING, MAX_TERMS } from "../../text/limits.js";
import { lineAt } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";
import { pathTo, type Definition, type Names, type Scope } from "./names.js";
import { isTemporal } from "./syntax/lexicon.js";
import { unbracketed, type TermSyntax } from "./syntax/tree.js";
import { bitsOf, called } from "./values/functions.js";
import { literalOf } from "./values/literals.js";
import { INFIXES, prefixed } from "./values/operators.js";
import { choiceAmong, elementOf, unionOf } from "./values/sets.js";
import type { Operand, Typing } from "./values/typing.js";
import { describeValue, INTEGER, mapTerms, scalar, termsOf, type Value } from "./values/value.js";

type Syntax<Kind> = TermSyntax & { readonly kind: Kind };

/** Deeper than this, a definition is read by itself first. So chains of any length fit on the stack. */
const DEEPEST_DEFINITION = 100;

class Postponed extends Error {
  constructor(readonly definition: Definition) {
    super();
  }
}

export class Elaborator {
  /** It grows whenever `next` or an input is read, also through a definition. */
  stepMentions: number = 0;
  private readonly mentioningSteps = new Set<Definition>();
  private readonly known = new Map<Definition, Value | InputError>();
  private readonly beingRead = new Set<Definition>();
  private readonly beingFollowed = new Set<Definition>();
  private depth = 0;

  constructor(
    readonly names: Names,
    readonly typing: Typing,
  ) {}

  read(syntax: TermSyntax, scope: Scope): Operand {
    return this.settled(() => this.operand(syntax, scope));
  }

  check(definition: Definition): void {
    this.settled(() => this.valueOfDefinition(definition));
  }

  /** The path that a reference stands for, which need not be declared. Nothing, if it has none. */
  pathOf(reference: TermSyntax, scope: Scope, followsParameter: boolean): string | undefined {
    return this.settled(() => {
      const found = this.locate(reference, scope);
      const last = followsParameter ? this.followed(found, "parameter") : found;
      return typeof last === "string" ? last : undefined;
    });
  }

  private settled<T>(work: () => T): T {
    for (const waiting: Definition[] = []; ;) {
      try {
        if (waiting.length === 0) return work();
        this.valueOfDefinition(waiting[waiting.length - 1]);
        waiting.pop();
      } catch (error) {
        if (error instanceof InputError && waiting.pop()) continue;
        if (!(error instanceof Postponed)) throw error;
        if (waiting.includes(error.definition)) refuseCircle([error.definition]);
        waiting.push(error.definition);
      }
    }
  }

  private valueOfDefinition(definition: Definition): Value {
    const { beingRead, known } = this;
    const value = known.get(definition);
    if (value instanceof InputError) throw value;
    if (this.mentioningSteps.has(definition)) this.stepMentions++;
    if (value) return value;
    if (beingRead.has(definition))
      refuseCircle([...beingRead].slice([...beingRead].indexOf(definition)));
    if (this.depth > DEEPEST_DEFINITION) throw new Postponed(definition);
    beingRead.add(definition);
    try {
      const { stepMentions } = this;
      const { value: result } = this.operand(definition.body, definition.scope);
      if (this.stepMentions > stepMentions) this.mentioningSteps.add(definition);
      known.set(definition, result);
      return result;
    } catch (error) {
      if (error instanceof InputError) known.set(definition, error);
      throw error;
    } finally {
      beingRead.delete(definition);
    }
  }

  private operand(syntax: TermSyntax, scope: Scope): Operand {
    if (this.typing.terms.size > MAX_TERMS)
      refuse(syntax.token, `the model has more than ${MAX_TERMS} operations`);
    this.depth++;
    try {
      return { value: this.valueOf(syntax, scope), place: syntax.token };
    } finally {
      this.depth--;
    }
  }

  private valueOf(syntax: TermSyntax, scope: Scope): Value {
    const { typing } = this;
    const { token } = syntax;
    const all = (parts: readonly TermSyntax[]): Operand[] =>
      parts.map((each) => this.operand(each, scope));
    switch (syntax.kind) {
      case "boolean":
        return typing.truth(typing.terms.constant(Number(token.text === "TRUE")));
      case "number":
        return literalOf(token, typing.terms);
      case "name":
        return this.valueOfName(token, scope);
      case "self":
      case "member":
      case "element":
        return this.valueAt(
          this.locate(syntax, scope),
          syntax.kind === "member" ? syntax.name : token,
        );
      case "bracketed":
        return this.valueOf(syntax.inner, scope);
      case "bits":
        return bitsOf(all([syntax.base, syntax.high, syntax.low]), typing);
      case "call":
        return token.text === "next"
          ? this.next(token, all(syntax.operands))
          : called(token, all(syntax.operands), typing);
      case "set":
        return syntax.operands.length > 1
          ? unionOf(all(syntax.operands), typing)
          : all(syntax.operands)[0].value;
      case "array":
        return {
          kind: "array",
          first: 0,
          elements: all(syntax.operands).map(({ value }) => value),
        };
      case "prefixed": {
        const { operand } = syntax;
        if (isTemporal(token.text)) refuseTemporal(token);
        const literal =
          operand.kind === "number" && literalOf(operand.token, typing.terms, token.text === "-");
        return prefixed(
          token,
          literal ? { value: literal, place: operand.token } : all([operand])[0],
          typing,
        );
      }
      case "chain":
        return this.chain(syntax, scope);
      case "case":
        return this.case(syntax, scope);
      case "path":
        return refuseTemporal(token);
    }
  }

  private chain({ operands, operators }: Syntax<"chain">, scope: Scope): Value {
    for (const { token } of operators) if (isTemporal(token.text)) refuseTemporal(token);
    const joined = (a: Operand, b: Operand, { token }: (typeof operators)[number]): Operand => ({
      value: INFIXES[token.text](a, b, this.typing, token),
      place: a.place,
    });
    const values = operands.map((each) => this.operand(each, scope));
    if (operators[0].token.text === "union") return unionOf(values, this.typing);
    return operators[0].token.text === "->"
      ? values.reduceRight((right, left, i) => joined(left, right, operators[i])).value
      : values.reduce((left, right, i) => joined(left, right, operators[i - 1])).value;
  }

  private case({ token, arms: written, otherwise }: Syntax<"case">, scope: Scope): Value {
    const { typing } = this;
    const { terms } = typing;
    const arms = written.map(({ condition, value }) => ({
      condition: typing.condition(this.operand(condition, scope)),
      ...this.operand(value, scope),
    }));
    const conditions = arms.map(({ condition }) => condition);
    if (otherwise) arms.push({ condition: terms.true, ...this.operand(otherwise, scope) });
    else if (typing.isOld && !conditions.includes(terms.true) && arms[0].value.kind !== "array")
      arms.push({ condition: terms.true, value: scalar(INTEGER, terms.true), place: token });
    const site = {
      place: token,
      explain: () => 'no condition of a "case" is true',
      advice:
        'a last arm "TRUE : …;" would cover it, and "TRUE : x;" lets a variable x keep its value',
    };
    return choiceAmong(arms, terms.fault(site, conditions), typing);
  }

  private next(token: Token, operands: readonly Operand[]): Value {
    if (operands.length !== 1) refuse(token, '"next" takes one argument');
    const [{ value, place }] = operands;
    const ofStep = termsOf(value).find(readsStep);
    if (ofStep)
      refuse(
        place,
        ofStep.readsNext
          ? '"next" cannot be nested'
          : "an input belongs to a step, and has no next value",
      );
    if (value.kind === "instance") refuse(place, "an instance of a module has no next value");
    // As in NuSMV, a frozen variable is its own next value, and so says nothing of steps.
    const variables = readsOf(termsOf(value)).map(({ signal }) =>
      this.names.entries.get(signal.name),
    );
    if (
      variables.length > 0 &&
      variables.every((each) => each?.kind === "variable" && each.isFrozen)
    )
      return value;
    this.stepMentions++;
    return mapTerms(value, (term) => this.typing.terms.primed(term));
  }

  private valueOfName(token: Token, scope: Scope): Value {
    const { entries, symbols } = this.names;
    const path = pathTo(scope.path, token.text);
    const [entry, symbol] = [entries.get(path), symbols.get(token.text)];
    if (entry && symbol && entry.kind !== "parameter") {
      const lines = `in line ${lineAt(entry.token)}, and as a symbolic constant in line ${lineAt(symbol.token)}`;
      refuse(token, `"${token.text}" is ambiguous: it is declared ${lines}`);
    }
    if (symbol && !entry)
      return scalar({ kind: "symbolic" }, this.typing.terms.constant(symbol.value));
    const proposition = entry ? undefined : scope.proposition?.(token.text);
    return proposition ? this.valueOfDefinition(proposition) : this.valueAt(path, token);
  }

  private valueAt(found: string | Value, token: Token): Value {
    if (typeof found !== "string") return found;
    const { terms } = this.typing;
    const entry = this.names.entries.get(found);
    switch (entry?.kind) {
      case "variable":
        if (entry.signal.isInput) this.stepMentions++;
        return scalar(entry.type, terms.read(entry.signal));
      case "definition":
      case "parameter":
        return this.valueOfDefinition(entry);
      case "instance":
        return { kind: "instance", path: found };
      case "array": {
        const { first, length } = entry;
        const elements = Array.from({ length }, (_, i) =>
          this.valueAt(`${found}[${first + i}]`, token),
        );
        return { kind: "array", first, elements };
      }
      case "untyped":
        return refuse(token, `"${found}" is a variable, and a constant is needed here`);
      case undefined: {
        const [selector, process] =
          this.names.running.get(found) ?? this.names.refuseUnknown(found, token);
        this.stepMentions++;
        return this.typing.truth(terms.apply("=", terms.read(selector), terms.constant(process)));
      }
    }
  }

  /** A path, as long as the indices are constants; else the value. */
  private locate(syntax: TermSyntax, scope: Scope): string | Value {
    if (syntax.kind === "self") return scope.path;
    if (syntax.kind === "name") return pathTo(scope.path, syntax.token.text);
    if (syntax.kind !== "member" && syntax.kind !== "element")
      return this.operand(syntax, scope).value;
    const { token } = syntax;
    const base = this.followed(this.locate(unbracketed(syntax.base), scope), "definition");
    if (syntax.kind === "member") {
      if (typeof base === "string") return pathTo(base, syntax.name.text);
      if (base.kind === "instance") return pathTo(base.path, syntax.name.text);
      return refuse(
        syntax.name,
        `only an instance has members, and this is ${describeValue(base)}`,
      );
    }
    const index = this.operand(syntax.index, scope);
    const term = this.typing.integer(index);
    if (typeof base === "string" && term.kind === "constant") {
      const path = `${base}[${term.min}]`;
      const isIndexable = ["array", "definition", "parameter"].includes(
        this.names.entries.get(base)?.kind ?? "",
      );
      if (this.names.entries.has(path) || !isIndexable) return path;
    }
    return elementOf({ value: this.valueAt(base, token), place: token }, index, this.typing);
  }

  /** What a parameter is another name of; and, `upTo` that kind, a definition. */
  private followed(found: string | Value, upTo: Definition["kind"]): string | Value {
    const entry = typeof found === "string" ? this.names.entries.get(found) : undefined;
    if (!entry || !("body" in entry) || (entry.kind !== "parameter" && entry.kind !== upTo))
      return found;
    const body = unbracketed(entry.body);
    if (!["name", "self", "member", "element"].includes(body.kind)) return found;
    if (this.beingFollowed.has(entry)) refuseCircle([entry]);
    if (this.beingFollowed.size > MAX_NESTING)
      refuse(entry.token, `names stand for each other more than ${MAX_NESTING} deep`);
    this.beingFollowed.add(entry);
    try {
      return this.followed(this.locate(body, entry.scope), upTo);
    } finally {
      this.beingFollowed.delete(entry);
    }
  }
}

function refuseCircle(circle: readonly Definition[]): never {
  const [first, ...others] = circle.map(({ token }) => `"${token.text}" (line ${lineAt(token)})`);
  const through = others.length > 0 ? `, through ${others.slice(0, 8).join(", ")}` : "";
  return refuse(circle[0].token, `${first} is defined in terms of itself${through}`);
}

function refuseTemporal(token: Token): never {
  return refuse(
    token,
    `the temporal operator "${token.text}" can stand only in a specification, under connectives and other temporal operators`,
  );
}
