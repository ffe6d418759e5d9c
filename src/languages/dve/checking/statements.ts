// Effects, and the messages of a sync.

import { BOOL, isScalar, showType, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { lineAt } from "../../../text/source.js";
import { referenceTo, type Reference, type TermSyntax } from "../../../text/syntax/terms.js";
import type { ProcedureSyntax, StatementSyntax, SyncSyntax } from "../syntax/tree.js";
import { checkBinders } from "./binders.js";
import { quoted, refuseTerm, type Checker } from "./checker.js";
import {
  asNumber,
  converted,
  fitted,
  innerOf,
  NUMBER,
  unified,
  withoutBareArrays,
} from "./conversions.js";
import { bufferedChannelOf, channelOf, memberOf } from "./members.js";
import { checkCall } from "./routines.js";
import { Scope } from "./scope.js";
import type {
  Binding,
  ChannelDeclaration,
  ChannelReference,
  Receive,
  Send,
  Statement,
  Store,
  Typed,
} from "./tree.js";

/** A statement that is refused is left out: its error stops the loading later. */
export function checkBlock(outer: Checker, statements: readonly StatementSyntax[]): Statement[] {
  const hasNames = statements.some(({ kind }) => kind === "let");
  const checker = hasNames ? outer.within(new Scope(outer.scope)) : outer;
  return statements.flatMap((syntax) => {
    const statement = checker.diagnostics.attempt(() => checkStatement(checker, syntax));
    if (!statement && syntax.kind === "let" && !checker.scope.own(syntax.name.text))
      checker.scope.declare(syntax.name, { kind: "broken" });
    return statement ?? [];
  });
}

function checkStatement(checker: Checker, syntax: StatementSyntax): Statement {
  const { scope } = checker;
  const { token } = syntax;
  switch (syntax.kind) {
    case "assignment":
      return assignment(checker, syntax);
    case "if": {
      const [ifTrue, ifFalse] = [syntax.ifTrue, syntax.ifFalse].map((each) =>
        checkBlock(checker, each),
      );
      return { kind: "if", token, test: checker.condition(syntax.test), ifTrue, ifFalse };
    }
    case "for": {
      const [binders, inner] = checkBinders(checker, syntax.binders);
      return { kind: "for", token, binders, body: checkBlock(inner, syntax.body) };
    }
    case "let": {
      const value = checker.value(syntax.value);
      const binding = { name: syntax.name, type: value.type };
      scope.declare(syntax.name, { kind: "bound name", binding });
      return { kind: "let", token, binding, value };
    }
    case "call": {
      const routine = scope.findAs(token, "procedure") ?? scope.require(token, "procedure");
      if (routine.kind !== "procedure")
        refuse(token, `"${token.text}" is a ${routine.kind}, not a procedure`);
      const { body } = routine.syntax as ProcedureSyntax;
      return {
        kind: "call",
        token,
        ...checkCall(checker, token, routine, syntax.operands, (inner) => checkBlock(inner, body)),
      };
    }
    case "send": {
      const channel = bufferedChannelOf(
        checker,
        syntax.channel,
        '; an effect cannot wait for a partner, so send with "sync"',
      );
      return { kind: "send", token, ...send(checker, channel, syntax.message) };
    }
    case "assert":
      return { kind: "assert", token, condition: checker.condition(syntax.condition) };
  }
}

function assignment(
  checker: Checker,
  { token, operator, ...syntax }: StatementSyntax & { kind: "assignment" },
): Statement {
  const target = checker.diagnostics.attempt(() => targetOf(checker, syntax.target));
  // The value may have errors of its own.
  if (!target)
    return {
      kind: "let",
      token,
      binding: { name: token, type: NUMBER },
      value: checkedAlone(checker, syntax.value),
    };
  const { type } = target;
  if (operator === "=")
    return { token, ...store(checker, target, checker.value(syntax.value, type)) };
  if (type.kind === "set") {
    const member = converted(checker, checker.value(syntax.value, type.member), type.member);
    return { kind: operator === "+=" ? "include" : "exclude", token, set: target, member };
  }
  const operands = [target, checker.value(syntax.value)].map((each) => asNumber(checker, each));
  const sum: Typed = {
    kind: "chain",
    operators: [operator === "+=" ? "+" : "-"],
    operands,
    type: NUMBER,
    syntax: syntax.target,
  };
  return { token, ...store(checker, target, sum) };
}

function checkedAlone(checker: Checker, term: TermSyntax): Typed {
  return term.kind === "braces"
    ? { kind: "constant", cells: [0], type: NUMBER, syntax: term }
    : checker.value(term);
}

function store(checker: Checker, given: Typed, source: Typed): Store {
  const [target, value] = withoutBareArrays(checker, given, source);
  return { kind: "store", target, value: fitted(checker, value, target.type) };
}

function targetOf(checker: Checker, syntax: Reference): Typed {
  const target = checker.value(syntax);
  const member = memberOf(checker, syntax);
  if (member) {
    const owner = {
      ...syntax,
      suffixes: syntax.suffixes.slice(0, syntax.suffixes.length - member.rest.length),
    };
    refuseTerm(syntax, `${quoted(owner)} can be read, but not changed`);
  }
  if (isVariable(target)) return target;
  const isCall = syntax.suffixes.at(0)?.kind === "arguments" || rootOf(target).kind === "call";
  return refuseTerm(
    syntax,
    isCall
      ? "a value can only be stored in a variable or an array element"
      : `"${syntax.token.text}" is a constant and cannot be changed`,
  );
}

function rootOf(value: Typed): Typed {
  return value.kind === "element"
    ? rootOf(value.array)
    : value.kind === "field"
      ? rootOf(value.record)
      : value;
}

function isVariable(value: Typed): boolean {
  const root = rootOf(value);
  return root.kind === "variable" && !root.variable.constant;
}

export function checkSync(
  checker: Checker,
  { channel: reference, isSend, message }: SyncSyntax,
): Send | Receive {
  const channel = channelOf(checker, reference);
  if (isSend) return send(checker, channel, message);
  const receive = {
    channel,
    received: new Array<Binding>(),
    patterns: new Array<Typed>(),
    stores: new Array<Receive["stores"][number]>(),
  };
  for (const [written, type] of itemsOf(checker, channel, message)) {
    const syntax = withoutBrackets(written);
    const binding = { name: syntax.token, type };
    const item: Typed = {
      kind: "bound",
      binding,
      type,
      syntax: referenceTo({ ...syntax.token, text: "the message" }),
    };
    const value = checker.value(syntax, type);
    receive.received.push(binding);
    if (isVariable(value) && syntax.kind === "reference") {
      receive.stores.push({
        token: syntax.token,
        ...store(checker, targetOf(checker, syntax), item),
      });
      continue;
    }
    warnOfRecordPattern(checker, syntax, type);
    const [left, right] = unified(checker, item, value);
    receive.patterns.push({ kind: "equal", left, right, type: BOOL, syntax });
  }
  return receive as Receive;
}

/** Other languages bind the variables in such a pattern. */
function warnOfRecordPattern(checker: Checker, pattern: TermSyntax, type: Type): void {
  if (pattern.kind !== "record" || type.kind !== "record") return;
  for (const { name, value } of pattern.fields) {
    const field = type.fields.find((each) => each.name === name.text);
    if (isVariable(checker.value(value, field?.type)))
      checker.diagnostics.warn(
        value.token,
        "record-pattern",
        `a record matches as a whole, so ${quoted(value)} is compared, and receives nothing; to look into a message, bind it, as in "take(m : c): { guard m.${name.text} == …; sync c?m; }"`,
      );
  }
}

function send(checker: Checker, channel: ChannelReference, message: TermSyntax | undefined): Send {
  const items = itemsOf(checker, channel, message).map(([term, type]) => {
    const value = checker.value(term, type);
    return type === NUMBER || (type.kind === "number" && type.cast)
      ? asNumber(checker, value)
      : converted(checker, value, type);
  });
  return { channel, items };
}

/** An untyped channel carries as many numbers as its first use says. */
const firstUses = new WeakMap<
  ChannelDeclaration,
  { readonly count: number; readonly line: number }
>();

function itemsOf(
  checker: Checker,
  channel: ChannelReference,
  message: TermSyntax | undefined,
): [TermSyntax, Type][] {
  const { items, name } = channel.declaration;
  const isTuple =
    message?.kind === "braces" &&
    (items?.length !== 1 || isScalar(items[0]) || items[0].kind === "record");
  const terms = isTuple ? message.operands : message ? [message] : [];
  for (const declaration of channel.options.values()) {
    const first = firstUses.get(declaration) ?? {
      count: items?.length ?? terms.length,
      line: lineAt(channel.syntax.token),
    };
    firstUses.set(declaration, first);
    if (terms.length === first.count) continue;
    const carried = `${first.count} value${first.count === 1 ? "" : "s"}${items ? "" : ` (as on line ${first.line})`}`;
    refuse(channel.syntax.token, `channel "${name.text}" carries ${carried}, not ${terms.length}`);
  }
  return terms.map((term, i) => {
    const { type } = items || term.kind === "braces" ? { type: NUMBER } : checker.value(term);
    if (innerOf(type).kind !== "number" && type.kind !== "array")
      refuseTerm(
        term,
        `${quoted(term)} has the type ${showType(type)}, but a channel without types carries numbers; declare "channel {${showType(type)}} ${name.text}"`,
      );
    return [term, items?.[i] ?? NUMBER];
  });
}

function withoutBrackets(term: TermSyntax): TermSyntax {
  return term.kind === "bracketed" ? withoutBrackets(term.inner) : term;
}
