// From the text of a type to the type, and its default value.

import {
  BOOL,
  cellCountOf,
  cellTypesOf,
  isScalar,
  showType,
  valueCountOf,
  type ArrayType,
  type EnumType,
  type Type,
} from "../../../model/types.js";
import { TYPE_RANGES } from "../../../model/range.js";
import { refuse } from "../../../text/diagnostics.js";
import { MAX_SET_MEMBERS, MAX_STATE_VALUES } from "../../../text/limits.js";
import type { Token } from "../../../text/syntax/scanner.js";
import { isBareName, type DomainSyntax, type TermSyntax } from "../../../text/syntax/terms.js";
import type { TypeSyntax, VariableSyntax } from "../syntax/tree.js";
import { constantCells, quoted, refuseTerm, type Checker } from "./checker.js";
import { asNumber, optionalOf } from "./conversions.js";
import { declareField } from "./fields.js";

const BUILT_IN = new Map<string, Type>([
  ["byte", { kind: "number", name: "byte", range: TYPE_RANGES.byte, cast: "byte" }],
  ["int", { kind: "number", name: "int", range: TYPE_RANGES.int, cast: "int" }],
  ["bool", BOOL],
]);

/** A stored value takes at most 31 bits. */
const LARGEST_BOUND = 2 ** 30 - 1;

/** One text makes one type, however many variables or instances share it, unless parameters change it. */
const made = new WeakMap<TypeSyntax, Type>();

export function typeOf(checker: Checker, syntax: TypeSyntax, name?: string): Type {
  const fresh = unmarked(checker, syntax, syntax.isOptional ? undefined : name);
  const earlier = syntax.kind === "domain" ? undefined : made.get(syntax);
  const type = earlier && JSON.stringify(earlier) === JSON.stringify(fresh) ? earlier : fresh;
  made.set(syntax, type);
  if (!syntax.isOptional) return type;
  if (!isScalar(type))
    refuse(
      startOf(syntax),
      `only a number, an enum or a scalarset can be optional, and not ${showType(type)}`,
    );
  return optionalOf(type);
}

/** The enums that some text declares, whose names are known before any type is. */
export function enumsIn(
  syntax: TypeSyntax,
  name?: string,
): [names: readonly Token[], type: EnumType][] {
  if (syntax.kind === "set") return enumsIn(syntax.member);
  if (syntax.kind === "record") return syntax.fields.flatMap(({ type }) => enumsIn(type));
  if (syntax.kind !== "enum") return [];
  const names = syntax.names.map(({ text }) => text);
  if (!made.has(syntax))
    made.set(syntax, { kind: "enum", name, names, range: { min: 0, max: names.length - 1 } });
  return [[syntax.names, made.get(syntax) as EnumType]];
}

/** If that is what a term names. */
export function typeNamed({ scope }: Checker, term: TermSyntax): Type | undefined {
  if (!isBareName(term)) return undefined;
  const meaning = scope.find(term.token.text);
  if (!meaning) return BUILT_IN.get(term.token.text);
  return meaning.kind === "type" ? scope.findAs(term.token, "type")?.type : undefined;
}

export function typeOfVariable(checker: Checker, { name, type, dimensions }: VariableSyntax): Type {
  const whole = dimensions.reduceRight<Type>(
    (element, dimension) => ({ kind: "array", index: indexOf(checker, dimension, name), element }),
    typeOf(checker, type),
  );
  if (cellCountOf(whole) > MAX_STATE_VALUES)
    refuse(name, `with "${name.text}" a state holds more than ${MAX_STATE_VALUES} values`);
  return whole;
}

export function isSize(checker: Checker, { first, last, isOptional }: DomainSyntax): boolean {
  return !last && !isOptional && !typeNamed(checker, first);
}

export function indexOf(
  checker: Checker,
  dimension: DomainSyntax,
  owner: Token,
): ArrayType["index"] {
  if (isSize(checker, dimension))
    return {
      kind: "number",
      range: { min: 0, max: sizeOf(checker, dimension.first, owner.text, 1) - 1 },
    };
  const type = typeOf(checker, dimension);
  return isScalar(type) && type.kind !== "optional"
    ? type
    : refuseTerm(
        dimension.first,
        `an index is a range, an enum, a scalarset or bool, and not ${showType(type)}`,
      );
}

export function sizeOf(checker: Checker, term: TermSyntax, owner: string, least: number): number {
  const size = constantNumber(checker, term, `the size of "${owner}"`);
  if (size < least || size > MAX_STATE_VALUES)
    refuseTerm(
      term,
      `the size of "${owner}" is ${size}, but must be ${least}..${MAX_STATE_VALUES}`,
    );
  return size;
}

export function setOf(member: Type, place: Token): Type {
  const count = valueCountOf(member);
  if (count > MAX_SET_MEMBERS)
    refuse(
      place,
      `the members of a set may have ${MAX_SET_MEMBERS} values, and ${showType(member)} has ${count < 1e15 ? count : "far more"}`,
    );
  return { kind: "set", member };
}

/** `what` is the variable or field that lacks a value, if the type has no default. */
export function defaultOf(type: Type, place: Token, what: string): number[] {
  return cellTypesOf(type).map((cell) => {
    const { min, max } = cell.range;
    if (cell.kind === "scalarset")
      refuse(
        place,
        `${what} needs a value, since the scalarset ${showType(cell)} has no default; give "any", or make the type optional with "?"`,
      );
    return cell.kind === "number" && min <= 0 && max >= 0 ? 0 : min;
  });
}

function unmarked(checker: Checker, syntax: TypeSyntax, name: string | undefined): Type {
  switch (syntax.kind) {
    case "enum":
      return (
        made.get(syntax) ??
        refuse(syntax.token, 'an enum needs a name here; declare it with "type"')
      );
    case "set":
      return { ...setOf(typeOf(checker, syntax.member), syntax.token), name };
    case "scalarset":
      return {
        kind: "scalarset",
        name,
        range: { min: 0, max: sizeOf(checker, syntax.size, name ?? "scalarset", 1) - 1 },
      };
    case "record":
      return {
        kind: "record",
        name,
        fields: syntax.fields.map((each) => fieldOf(checker, each, syntax.fields)),
      };
    case "domain": {
      const { first, last } = syntax;
      if (!last) return typeNamed(checker, first) ?? refuseType(checker, first);
      const [min, max] = [first, last].map((end) =>
        constantNumber(checker, end, "the end of a range"),
      );
      if (min > max)
        refuseTerm({ ...first, last: last.last }, `the range ${min}..${max} has no values`);
      if (Math.max(-min, max) > LARGEST_BOUND)
        refuseTerm(
          { ...first, last: last.last },
          `a range lies within -${LARGEST_BOUND}..${LARGEST_BOUND}`,
        );
      return { kind: "number", name, range: { min, max } };
    }
  }
}

function fieldOf(
  checker: Checker,
  field: VariableSyntax,
  all: readonly VariableSyntax[],
): { name: string; type: Type } {
  const { name, initial, isConstant } = field;
  if (initial || isConstant) refuse(name, "a field has a type and a name, and nothing else");
  if (all.find((each) => each.name.text === name.text) !== field)
    refuse(name, `the field "${name.text}" is declared twice`);
  return declareField(name, typeOfVariable(checker, field));
}

function refuseType({ scope }: Checker, term: TermSyntax): never {
  const kind = isBareName(term) ? scope.require(term.token, "type").kind : "value";
  return refuseTerm(term, `${quoted(term)} is a ${kind}, not a type`);
}

function constantNumber(checker: Checker, term: TermSyntax, purpose: string): number {
  return constantCells(checker, asNumber(checker, checker.value(term)), purpose)[0];
}

function startOf(syntax: TypeSyntax): Token {
  return syntax.kind === "domain" ? syntax.first.token : syntax.token;
}
