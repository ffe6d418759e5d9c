// Numbers, and the values that are written in braces.

import { showType, sizeOf, type ArrayType, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import type { Token } from "../../../text/syntax/scanner.js";
import {
  referenceTo,
  type Braces,
  type RecordLiteral,
  type TermSyntax,
} from "../../../text/syntax/terms.js";
import { refuseTerm, type Checker } from "./checker.js";
import { commonType, converted, innerOf } from "./conversions.js";
import { fieldNamed } from "./fields.js";
import type { Typed } from "./tree.js";
import { defaultOf, setOf, typeNamed } from "./types.js";

export function literalValue(token: Token): number {
  const value = token.kind === "number" ? Number(token.text) : Number(token.text === "true");
  return value > 0x7fffffff ? refuse(token, "this number does not fit in 32 bits") : value;
}

export function recordOf(checker: Checker, syntax: RecordLiteral): Typed {
  const { token, fields } = syntax;
  checker.scope.require(token, "type");
  const type = typeNamed(checker, referenceTo(token));
  if (type?.kind !== "record") refuse(token, `"${token.text}" is not a record type`);
  for (const field of fields) {
    const { name } = field;
    fieldNamed(name, type);
    if (fields.find((each) => each.name.text === name.text) !== field)
      refuse(name, `the field "${name.text}" is given twice`);
  }
  const operands = type.fields.map(({ name, type: own }): Typed => {
    const given = fields.find((each) => each.name.text === name)?.value;
    return given
      ? converted(checker, checker.value(given, own), own)
      : {
          kind: "constant",
          cells: defaultOf(own, token, `the field "${name}"`),
          type: own,
          syntax,
        };
  });
  return { kind: "compound", operands, type, syntax };
}

export function bracesOf(checker: Checker, syntax: Braces, expected: Type | undefined): Typed {
  if (expected?.kind === "array") return initialValueOf(checker, syntax, expected, "the array");
  const wanted = expected?.kind === "set" ? expected : undefined;
  const members = syntax.operands.map((each) => checker.value(each, wanted?.member));
  if (!wanted && members.length === 0)
    refuseTerm(
      syntax,
      expected
        ? `"{}" is a set, but ${showType(expected)} is needed here`
        : 'nothing says what "{}" is a set of',
    );
  const member = wanted?.member ?? members.map(({ type }) => type).reduce(commonType);
  const operands = members.map((each) => converted(checker, each, member));
  return { kind: "set", operands, type: wanted ?? setOf(member, syntax.token), syntax };
}

/** One value fills a whole array, and a short list is filled up with defaults. */
export function initialValueOf(
  checker: Checker,
  syntax: TermSyntax,
  type: Type,
  name: string,
): Typed {
  if (type.kind === "array" && isListFor(syntax, type)) return listOf(checker, syntax, type, name);
  if (syntax.kind === "braces" && leafOf(type).kind !== "set")
    refuseTerm(syntax, `${name} is no array and takes one value`);
  return filling(checker, checker.value(syntax, leafOf(type)), type, name);
}

function filling(checker: Checker, value: Typed, type: Type, name: string): Typed {
  if (type.kind === "array" && depthOf(value.type) < depthOf(type)) {
    const operands = new Array<Typed>(sizeOf(type.index.range)).fill(
      filling(checker, value, type.element, name),
    );
    return { kind: "compound", operands, type, syntax: value.syntax };
  }
  const inner = innerOf(type);
  if (inner.kind === "number" && value.type.kind === "number") {
    const [cells, { min, max }] = [checker.constantOf(value), inner.range];
    if (typeof cells !== "string" && (cells[0] < min || cells[0] > max))
      refuseTerm(
        value.syntax,
        `${cells[0]} does not fit ${name}: ${inner.name ?? "it"} holds ${min}..${max}`,
      );
  }
  return converted(checker, value, type);
}

function listOf(checker: Checker, syntax: Braces, type: ArrayType, name: string): Typed {
  const { index, element } = type;
  const length = sizeOf(index.range);
  if (index.kind === "scalarset")
    refuseTerm(
      syntax,
      `${name} is indexed by the scalarset ${showType(index)}, whose values have no order; give one value for all`,
    );
  const excess = syntax.operands.at(length);
  if (excess)
    checker.diagnostics.warn(
      excess.token,
      "long-initialiser",
      `${name} has ${length} elements; the values from here on are ignored`,
    );
  const given = syntax.operands
    .slice(0, length)
    .map((each) => initialValueOf(checker, each, element, name));
  const cells =
    given.length < length ? defaultOf(element, syntax.last, `each element of ${name}`) : [];
  const rest = new Array<Typed>(length - given.length).fill({
    kind: "constant",
    cells,
    type: element,
    syntax,
  });
  return { kind: "compound", operands: [...given, ...rest], type, syntax };
}

/** For an array of sets, braces may also be one set. */
function isListFor(syntax: TermSyntax, type: ArrayType): syntax is Braces {
  if (syntax.kind !== "braces") return false;
  return leafOf(type).kind !== "set" || syntax.operands.some(({ kind }) => kind === "braces");
}

function leafOf(type: Type): Type {
  return type.kind === "array" ? leafOf(type.element) : type;
}

function depthOf(type: Type): number {
  return type.kind === "array" ? 1 + depthOf(type.element) : 0;
}
