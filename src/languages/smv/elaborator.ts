// From the syntax of an expression to its value: names are looked up, types checked, and
// definitions and parameters written out.

import { readsOf, readsStep } from "../../model/terms/term.js";
import { refuse } from "../../text/diagnostics.js";

import { MAX_NESTING, MAX_TERMS } from "../../text/limits.js";
import { lineAt } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";
import { Definitions, refuseCircle } from "./definitions.js";
import { pathTo, type Definition, type Names, type Scope } from "./names.js";
import { isTemporal } from "./syntax/lexicon.js";
import { dottedName, unbracketed, type TermSyntax } from "./syntax/tree.js";
import { bitsOf, called } from "./values/functions.js";
import { literalOf } from "./values/literals.js";
import { INFIXES, prefixed } from "./values/operators.js";
import { choiceAmong, elementOf, unionOf } from "./values/sets.js";
import type { Operand, Typing } from "./values/typing.js";
import {
  describeValue,
  INTEGER,
  mapTerms,
  PROCESS,
  scalar,
  termsOf,
  type Scalar,
  type Value,
} from "./values/value.js";

type Syntax<Kind> = TermSyntax & { readonly kind: Kind };

export class Elaborator {
  /** It grows whenever `next` or an input is read, also through a definition. */
  stepMentions: number = 0;
  private readonly definitions = new Definitions(({ body, scope }) => {
    const { stepMentions } = this;
    return {
      value: this.operand(body, scope).value,
      mentionsStep: this.stepMentions > stepMentions,
    };
  });
  private readonly beingFollowed = new Set<Definition>();
  /** Each deep part of an expression is read as a definition without a name, once in each scope. */
  private readonly deepParts = new Map<Scope, Map<TermSyntax, Definition>>();

  constructor(
    readonly names: Names,
    readonly typing: Typing,
  ) {}

  read(syntax: TermSyntax, scope: Scope): Operand {
    return this.definitions.settle(() => this.operand(syntax, scope));
  }

  check(definition: Definition): void {
    this.definitions.settle(() => this.valueOfDefinition(definition));
  }

  /** The path that a reference stands for, which need not be declared. Nothing, if it has none. */
  pathOf(reference: TermSyntax, scope: Scope, followsParameter: boolean): string | undefined {
    return this.definitions.settle(() => {
      const found = this.locate(reference, scope);
      const last = followsParameter ? this.followed(found, "parameter") : found;
      return typeof last === "string" ? last : undefined;
    });
  }

  private valueOfDefinition(definition: Definition): Value {
    const { value, mentionsStep } = this.definitions.meaningOf(definition);
    if (mentionsStep) this.stepMentions++;
    return value;
  }

  private definitionOf(body: TermSyntax, scope: Scope): Definition {
    const known = this.deepParts.get(scope) ?? new Map<TermSyntax, Definition>();
    const definition = known.get(body) ?? { kind: "definition", token: body.token, body, scope };
    this.deepParts.set(scope, known.set(body, definition));
    return definition;
  }

  private operand(syntax: TermSyntax, scope: Scope): Operand {
    if (this.typing.terms.size > MAX_TERMS)
      refuse(syntax.token, `the model has more than ${MAX_TERMS} operations`);
    return {
      value: this.definitions.deeper(() => this.valueOf(syntax, scope)),
      place: syntax.token,
    };
  }

  private valueOf(syntax: TermSyntax, scope: Scope): Value {
    const { typing } = this;
    const { token } = syntax;
    const all = (parts: readonly TermSyntax[]): Operand[] =>
      parts.map((each) => this.operand(each, scope));
    typing.differences?.noteGrouping(syntax);
    switch (syntax.kind) {
      case "boolean":
        return typing.truth(typing.terms.constant(Number(token.text === "TRUE")));
      case "number":
        return literalOf(token, typing.terms);
      case "name":
        return this.valueOfName(token, scope);
      case "member": {
        const name = dottedName(syntax);
        const found = this.locate(syntax, scope);
        return (name && this.constantNamed(name, found)) ?? this.valueAt(found, syntax.name);
      }
      case "self":
      case "element":
        return this.valueAt(this.locate(syntax, scope), token);
      case "bracketed":
        return this.operand(syntax.inner, scope).value;
      case "deep":
        return this.valueOfDefinition(this.definitionOf(syntax.inner, scope));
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
    else if (
      typing.dialect === "old" &&
      !conditions.includes(terms.true) &&
      arms[0].value.kind !== "array"
    ) {
      arms.push({ condition: terms.true, value: scalar(INTEGER, terms.true), place: token });
      typing.differences?.note(
        token,
        'this "case" gives 1, and has no fault, where none of its conditions is true',
      );
    }
    const last = typing.dialect === "cadence" ? "default" : "TRUE";
    const site = {
      place: token,
      explain: () => 'no condition of a "case" is true',
      advice: `a last arm "${last} : …;" would cover it, and "${last} : x;" lets a variable x keep its value`,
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
    const path = pathTo(scope.path, token.text);
    this.names.noteUse(token, path, scope);
    const proposition = this.names.entries.has(path) ? undefined : scope.proposition?.(token.text);
    if (proposition) return this.valueOfDefinition(proposition);
    return this.constantNamed(token, path) ?? this.valueAt(path, token);
  }

  /** What a name means in every instance. It is `found` so among the names of its own. */
  private constantNamed(token: Token, found: string | Value): Value | undefined {
    const { entries, symbols, selector } = this.names;
    const { terms } = this.typing;
    if (typeof found !== "string") return undefined;
    const [entry, symbol] = [entries.get(found), symbols.get(token.text)];
    if (entry && symbol && entry.kind !== "parameter") {
      const lines = `in line ${lineAt(entry.token)}, and as a symbolic constant in line ${lineAt(symbol.token)}`;
      refuse(token, `"${token.text}" is ambiguous: it is declared ${lines}`);
    }
    if (entry) return undefined;
    if (symbol) return scalar({ kind: "symbolic" }, terms.constant(symbol.value));
    if (!selector || token.text !== "_process_selector_")
      return this.processAt(token.text === "main" ? "" : token.text);
    this.stepMentions++;
    return scalar(PROCESS, terms.read(selector));
  }

  private processAt(path: string): Scalar | undefined {
    const process = this.names.processAt(path);
    return process === undefined ? undefined : scalar(PROCESS, this.typing.terms.constant(process));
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
        return { kind: "instance", path: found, process: this.processAt(found) };
      case "array": {
        const { first, length, isDescending } = entry;
        const elements = Array.from({ length }, (_, i) =>
          this.valueAt(`${found}[${first + i}]`, token),
        );
        return { kind: "array", first, elements, isDescending };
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
    if (syntax.kind === "name") return this.pathIn(scope.path, syntax.token);
    if (syntax.kind !== "member" && syntax.kind !== "element")
      return this.operand(syntax, scope).value;
    const { token } = syntax;
    const base = this.followed(this.locate(unbracketed(syntax.base), scope), "definition");
    if (syntax.kind === "member") {
      if (typeof base === "string") return this.pathIn(base, syntax.name);
      if (base.kind === "instance") return this.pathIn(base.path, syntax.name);
      return refuse(
        syntax.name,
        `only an instance has members, and this is ${describeValue(base)}`,
      );
    }
    const index = this.operand(syntax.index, scope);
    const term = this.typing.integerOrWord(index);
    if (typeof base === "string" && term.kind === "constant") {
      const path = `${base}[${term.min}]`;
      const entry = this.names.entries.get(base);
      const isIndexable = ["array", "definition", "parameter"].includes(entry?.kind ?? "");
      // An element of a generic array has its path before it is declared.
      const isElement =
        entry?.kind === "array" && term.min >= entry.first && term.min < entry.first + entry.length;
      if (this.names.entries.has(path) || !isIndexable || isElement) return path;
    }
    return elementOf({ value: this.valueAt(base, token), place: token }, index, this.typing);
  }

  private pathIn(base: string, name: Token): string {
    const path = pathTo(base, name.text);
    this.names.noteUse(name, path);
    return path;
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

function refuseTemporal(token: Token): never {
  return refuse(
    token,
    `the temporal operator "${token.text}" can stand only in a specification, under connectives and other temporal operators`,
  );
}
