// The value of a name, with the indices, fields and arguments after it.

import { BOOL, showType, valueCountOf } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { symbolListener } from "../../../text/symbols.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { Reference, Suffix, TermSyntax } from "../../../text/syntax/terms.js";
import type { FunctionSyntax } from "../syntax/tree.js";
import { quoted, refuseTerm, type Checker } from "./checker.js";
import { asNumber, commonType, converted, fitted, NONE, numberIn, unified } from "./conversions.js";
import { fieldNamed } from "./fields.js";
import {
  bufferedChannelOf,
  firstOf,
  isChannel,
  localOf,
  mapped,
  memberOf,
  type Member,
} from "./members.js";
import { checkCall } from "./routines.js";
import { locationNamed, type Meaning, type ProcessMeaning } from "./scope.js";
import type { Typed } from "./tree.js";

export function referenceOf(checker: Checker, reference: Reference): Typed {
  const { scope, nameRole = "variable" } = checker;
  const { token, suffixes } = reference;
  const member = memberOf(checker, reference);
  if (member) return valueOfMember(checker, reference, member);

  const [first] = suffixes;
  if (first?.kind === "arguments") {
    const routine = scope.findAs(token, "function", "broken");
    const builtIn =
      !routine && builtInCall(checker, upTo(reference, suffixes.slice(1)), first.operands);
    if (builtIn) return withSuffixes(checker, reference, builtIn, suffixes.slice(1));
    return valueOf(
      checker,
      reference,
      token,
      routine?.kind === "function" ? routine : scope.require(token, "function"),
      suffixes,
    );
  }
  if (token.text === "none" && !first && !scope.has("none"))
    return { kind: "constant", cells: [0], type: NONE, syntax: reference };
  if (token.text === "any" && !scope.has("any"))
    refuse(
      token,
      '"any" can only be the whole initial value of a variable; in a transition, a binder chooses a value',
    );
  return valueOf(
    checker,
    reference,
    token,
    scope.require(token, first?.kind === "member" ? "process" : nameRole),
    suffixes,
  );
}

function valueOfMember(
  checker: Checker,
  reference: Reference,
  { owners, separator, name, rest }: Member,
): Typed {
  // The arguments of a function belong to each option, and what follows them to the choice.
  const own = rest.slice(0, rest.at(0)?.kind === "arguments" ? 1 : 0);
  const syntax = upTo(reference, rest.slice(own.length));
  function valueIn(owner: ProcessMeaning): Typed {
    const { instance, locals } = owner;
    if (instance.isProperty)
      refuse(
        reference.token,
        `${instance.name} is the property process, which the system cannot see`,
      );
    if (separator !== "." || (locals.own(name.text) && !instance.locations.has(name.text)))
      return valueOf(checker, syntax, name, localOf(owner, name, "variable"), own);
    symbolListener?.compare(name.text, locals.ownNames());
    const location = locationNamed(name, instance);
    if (rest.length > 0) refuse(name, `"${name.text}" is a location, not an array`);
    return { kind: "at", instance, location, type: BOOL, syntax };
  }
  const values = mapped(owners, valueIn);
  if (owners.keys.length === 0)
    return withSuffixes(checker, reference, firstOf(values), rest.slice(own.length));
  const type = [...values.options.values()].map((each) => each.type).reduce(commonType);
  const selected: Typed = {
    kind: "selected",
    ...mapped(values, (each) => converted(checker, each, type)),
    type,
    syntax,
  };
  return withSuffixes(checker, reference, selected, rest.slice(own.length));
}

function valueOf(
  checker: Checker,
  reference: Reference,
  name: Token,
  meaning: Meaning,
  suffixes: readonly Suffix[],
): Typed {
  const [first] = suffixes;
  const rest =
    meaning.kind === "function" && first?.kind === "arguments" ? suffixes.slice(1) : suffixes;
  const syntax = upTo(reference, rest);
  const base = (): Typed => {
    switch (meaning.kind) {
      case "constant":
        return { ...meaning, syntax };
      case "variable":
        return { ...meaning, type: meaning.variable.type, syntax };
      case "bound name":
        return { kind: "bound", binding: meaning.binding, type: meaning.binding.type, syntax };
      case "proposition":
        return { ...meaning.value(name), syntax };
      case "function": {
        const operands = first?.kind === "arguments" ? first.operands : [];
        const call = checkCall(checker, name, meaning, operands, (inner) =>
          inner.value((meaning.syntax as FunctionSyntax).body),
        );
        return { kind: "call", ...call, type: call.body.type, syntax };
      }
      default:
        return refuse(
          name,
          `"${name.text}" is a ${meaning.kind}${first?.kind === "member" ? ", not a process" : " and has no value"}`,
        );
    }
  };
  return withSuffixes(checker, reference, base(), rest);
}

function withSuffixes(
  checker: Checker,
  reference: Reference,
  base: Typed,
  suffixes: readonly Suffix[],
): Typed {
  return suffixes.reduce((value, suffix, i): Typed => {
    const syntax = upTo(reference, suffixes.slice(i + 1));
    const { type } = value;
    if (suffix.kind === "index" && type.kind === "array") {
      const index = fitted(checker, checker.value(suffix.index), type.index);
      return { kind: "element", array: value, index, type: type.element, syntax };
    }
    if (suffix.kind !== "member" || type.kind !== "record") {
      const what = { index: "an array", arguments: "a function", member: "a process or a record" }[
        suffix.kind
      ];
      refuseTerm(
        value.syntax,
        `${quoted(value.syntax)} is not ${what}, but has the type ${showType(type)}`,
      );
    }
    const field = fieldNamed(suffix.name, type);
    if (suffix.separator !== ".")
      refuse(suffix.name, `a field is written with a dot, as in ".${suffix.name.text}"`);
    return { kind: "field", record: value, field, type: type.fields[field].type, syntax };
  }, base);
}

function builtInCall(
  checker: Checker,
  syntax: Reference,
  operands: readonly TermSyntax[],
): Typed | undefined {
  const { text } = syntax.token;
  if (text === "min" || text === "max") {
    if (operands.length !== 2) refuseTerm(syntax, `"${text}" takes two numbers`);
    const [a, b] = operands.map((each) => asNumber(checker, checker.value(each)));
    const [left, right, type] = unified(checker, a, b);
    return { kind: text, left, right, type, syntax };
  }
  const [operand] = operands;
  const test = checker.scope.findAs(text, "test of a step");
  if (test && operands.length !== 1)
    refuseTerm(syntax, `"${text}" takes one channel, process or transition`);
  if (test) return test.of(checker.scope, syntax, operand);
  if (text !== "len") return undefined;
  if (operands.length === 1 && isChannel(checker, operand)) {
    const channel = bufferedChannelOf(checker, operand as Reference);
    return {
      kind: "length",
      channel,
      type: numberIn({ min: 0, max: channel.declaration.capacity }),
      syntax,
    };
  }
  const set = operands.length === 1 ? checker.value(operand) : undefined;
  if (set?.type.kind !== "set")
    refuseTerm(
      set?.syntax ?? syntax,
      `"len" takes a set or the name of a buffered channel${set ? `, and ${quoted(operand)} has the type ${showType(set.type)}` : ""}`,
    );
  return {
    kind: "size",
    set,
    type: numberIn({ min: 0, max: valueCountOf(set.type.member) }),
    syntax,
  };
}

/** Without its last suffixes. */
function upTo(reference: Reference, rest: readonly Suffix[]): Reference {
  if (rest.length === 0) return reference;
  const suffixes = reference.suffixes.slice(0, -rest.length);
  return { ...reference, suffixes, last: suffixes.at(-1)?.last ?? reference.token };
}
