// The instances of templates. Each is checked by itself, with its parameters as constants, since they may size its types.

import { scalarsetsIn } from "../../../model/symmetry.js";
import {
  showType,
  valueCountOf,
  valuesOf,
  type Scalarset,
  type Type,
} from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { MAX_INSTANCES } from "../../../text/limits.js";
import { lineAt } from "../../../text/source.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { BinderSyntax } from "../../../text/syntax/terms.js";
import type { InstancesSyntax, ProcessSyntax } from "../syntax/tree.js";
import { checkBinders } from "./binders.js";
import { constantCells, refuseTerm, type Checker } from "./checker.js";
import { converted, NUMBER, sameType } from "./conversions.js";
import { narrowed } from "./declarations.js";
import { nameOfInstance } from "./members.js";
import { newProcess } from "./processes.js";
import { Scope, type Meaning, type ProcessMeaning, type Template } from "./scope.js";
import { typeOf } from "./types.js";

interface Constant {
  readonly name: Token;
  readonly type: Type;
  readonly cells: readonly number[];
}

export class Instantiator {
  /** In the order of their making. */
  readonly processes: ProcessMeaning[] = [];
  /** The scalarsets whose order numbers some instances, each with a sentence that says so. */
  readonly ordered: Map<Scalarset, string> = new Map();
  private readonly texts = new Map<Meaning, ProcessSyntax>();
  private rounds = 0;

  constructor(private readonly global: Checker) {}

  declare(syntax: ProcessSyntax): void {
    const template: Template = { kind: "template", keyTypes: [], instances: new Map() };
    this.global.scope.declare(syntax.name, template);
    this.texts.set(template, syntax);
  }

  /** With every parameter typed, a template has one instance for each value. */
  instantiateAll(syntax: ProcessSyntax): void {
    const { name, parameters = [] } = syntax;
    const template = this.global.scope.own(name.text);
    if (
      template?.kind !== "template" ||
      this.texts.get(template) !== syntax ||
      !hasAllTyped(syntax)
    )
      return;
    const extend = (given: readonly Constant[]): void => {
      const parameter = parameters.at(given.length);
      if (!parameter?.type) return this.add(template, name, given, given);
      const type = typeOf(this.global.within(scopeOf(given, this.global.scope)), parameter.type);
      for (const cells of this.counted(type, parameter.name))
        extend([...given, { name: parameter.name, type, cells }]);
    };
    extend([]);
  }

  instantiate(checker: Checker, syntax: InstancesSyntax): void {
    if (syntax.kind === "loop") return this.repeat(checker, syntax.binders, syntax.body);
    const { name, operands } = syntax;
    const template =
      checker.scope.findAs(name, "template") ?? checker.scope.require(name, "template");
    if (template.kind !== "template")
      refuse(name, `"${name.text}" is a ${template.kind}, not a template`);
    const text = this.texts.get(template) as ProcessSyntax;
    const { parameters = [] } = text;
    if (hasAllTyped(text))
      refuse(
        name,
        `${name.text} has an instance for each value of its parameters already, since all have types`,
      );
    if (operands.length !== parameters.length)
      refuse(
        name,
        `${name.text} has ${parameters.length} parameter${parameters.length === 1 ? "" : "s"}, not ${operands.length}`,
      );
    const given: Constant[] = [];
    for (const [i, parameter] of parameters.entries()) {
      const written =
        parameter.type &&
        typeOf(this.global.within(scopeOf(given, this.global.scope)), parameter.type);
      const value = checker.value(operands[i], written);
      const type = written ?? (value.type.kind === "number" ? NUMBER : value.type);
      const cells = constantCells(
        checker,
        converted(checker, value, type),
        `the parameter "${parameter.name.text}"`,
      );
      given.push({ name: parameter.name, type, cells });
    }
    const keys = given.filter((_, i) => parameters[i].isKey);
    for (const type of keys.length > 0 ? [] : given.flatMap((each) => scalarsetsIn(each.type)))
      this.ordered.set(
        type,
        `its order numbers the instances of ${name.text} in line ${lineAt(name)}; mark a parameter as "key"`,
      );
    this.add(
      template,
      name,
      given,
      keys.length > 0 ? keys : [{ name, type: NUMBER, cells: [template.instances.size] }],
    );
  }

  warnOfIdleTemplates(): void {
    for (const [template, { name }] of this.texts)
      if (template.kind === "template" && template.instances.size === 0)
        this.global.diagnostics.warn(
          name,
          "unused-template",
          `${name.text} has no instance, and is not checked; make one with "process ${name.text}(…);", or give each parameter a type`,
        );
  }

  private repeat(
    checker: Checker,
    [first, ...others]: readonly BinderSyntax[],
    body: readonly InstancesSyntax[],
  ): void {
    if (!first) return body.forEach((each) => this.instantiate(checker, each));
    const [[{ binding, domain }]] = checkBinders(checker, [first]);
    if (domain.kind === "set" || domain.kind === "channel")
      refuseTerm(first.domain.first, "instances are made for a type or a range");
    const [min, max] =
      domain.kind === "range"
        ? [domain.first, domain.last].flatMap((end) =>
            constantCells(checker, end, "the end of a range"),
          )
        : [];
    const type: Type =
      domain.kind === "range"
        ? { kind: "number", range: { min, max: Math.max(max, min - 1) } }
        : binding.type;
    for (const cells of this.counted(type, first.name))
      this.repeat(
        checker.within(scopeOf([{ name: first.name, type, cells }], checker.scope)),
        others,
        body,
      );
  }

  private counted(type: Type, place: Token): number[][] {
    const count = valueCountOf(type);
    if (this.processes.length + count > MAX_INSTANCES || (this.rounds += count) > 4 * MAX_INSTANCES)
      refuse(place, `with "${place.text}" there are more than ${MAX_INSTANCES} instances`);
    return valuesOf(type);
  }

  private add(
    template: Template,
    place: Token,
    given: readonly Constant[],
    keys: readonly Constant[],
  ): void {
    const types = keys.map(({ type }) => type);
    const name = nameOfInstance(
      place.text,
      types,
      keys.map(({ cells }) => cells),
    );
    const key = keys.map(({ cells }) => cells).join();
    if (template.instances.has(key)) refuse(place, `the instance ${name} is made twice`);
    const other = types.findIndex(
      (type, i) =>
        template.instances.size > 0 &&
        (type.kind !== "number" || template.keyTypes[i].kind !== "number") &&
        !sameType(type, template.keyTypes[i]),
    );
    if (other >= 0)
      refuse(
        place,
        `a key of ${name} has the type ${showType(types[other])}, but that of the first instance ${showType(template.keyTypes[other])}`,
      );
    const syntax = this.texts.get(template) as ProcessSyntax;
    const locals = scopeOf(given, this.global.scope);
    const process = newProcess(syntax, name, syntax.isProperty, locals, keys);
    template.keyTypes = types;
    template.instances.set(key, process);
    this.processes.push(process);
  }
}

function hasAllTyped({ parameters = [] }: ProcessSyntax): boolean {
  return parameters.length > 0 && parameters.every(({ type }) => type);
}

function scopeOf(constants: readonly Constant[], outer: Scope): Scope {
  const scope = new Scope(outer);
  for (const { name, type, cells } of constants)
    scope.declare(name, { kind: "constant", type: narrowed(type, cells[0]), cells });
  return scope;
}
