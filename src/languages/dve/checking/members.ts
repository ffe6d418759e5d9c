// What belongs to a process, `P.s` and `P(e)->x`; and references to channels, which may.

import { showValue, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { InputError } from "../../../text/input-error.js";
import { suggestion } from "../../../text/suggestion.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { Reference, Suffix, TermSyntax } from "../../../text/syntax/terms.js";
import { quoted, refuseTerm, type Checker } from "./checker.js";
import { fitted, sameType } from "./conversions.js";
import type { Meaning, ProcessMeaning, Template } from "./scope.js";
import type { ChannelDeclaration, ChannelReference, Selection } from "./tree.js";

export interface Member {
  readonly owners: Selection<ProcessMeaning>;
  readonly separator: string;
  readonly name: Token;
  readonly rest: readonly Suffix[];
}

/** Nothing, unless the reference begins with a process. That may be hidden by a variable, but not by a record. */
export function memberOf(checker: Checker, reference: Reference): Member | undefined {
  const { scope } = checker;
  const { token, suffixes } = reference;
  const [first, second] = suffixes;
  if (first?.kind === "member") {
    if (first.separator === "." && typeOfName(scope.find(token.text))?.kind === "record")
      return undefined;
    const process = scope.findAs(token, "process", "template");
    if (process?.kind === "template")
      refuse(
        token,
        `${token.text} is a template; name one of its instances, as in ${[...process.instances.values()].at(0)?.instance.name ?? `${token.text}(0)`}`,
      );
    return process && { ...first, owners: only(process), rest: suffixes.slice(1) };
  }
  const template =
    first?.kind === "arguments" && second?.kind === "member" && scope.findAs(token, "template");
  if (!template) return undefined;
  return {
    ...second,
    owners: instancesOf(checker, template, { ...reference, last: first.last }, first.operands),
    rest: suffixes.slice(2),
  };
}

/** Those that `P` or `P(e)` may mean. */
export function processesOf(checker: Checker, term: TermSyntax): Selection<ProcessMeaning> {
  const { token } = term;
  const [first, ...others] = term.kind === "reference" ? term.suffixes : [];
  const meaning =
    term.kind === "reference" &&
    others.length === 0 &&
    (checker.scope.findAs(token, "process", "template") ?? checker.scope.require(token, "process"));
  if (meaning && meaning.kind === "process" && !first && !meaning.instance.isProperty)
    return only(meaning);
  if (meaning && meaning.kind === "template" && first?.kind === "arguments")
    return instancesOf(checker, meaning, term, first.operands);
  return refuseTerm(term, `${quoted(term)} is no process of the system`);
}

function instancesOf(
  checker: Checker,
  { keyTypes, instances }: Template,
  use: TermSyntax,
  operands: readonly TermSyntax[],
): Selection<ProcessMeaning> {
  const { text } = use.token;
  if (instances.size === 0) refuseTerm(use, `the template ${text} has no instances`);
  if (operands.length !== keyTypes.length)
    refuseTerm(
      use,
      `an instance of ${text} has ${keyTypes.length} key${keyTypes.length === 1 ? "" : "s"}, not ${operands.length}`,
    );
  const keys = operands.map((each, i) =>
    fitted(checker, checker.value(each, keyTypes[i]), keyTypes[i]),
  );
  const cells = keys.map(checker.constantOf);
  const known = cells.every((each) => typeof each !== "string") && instances.get(cells.join());
  if (known) return only(known);
  // A computed key may be wrong only where it is never evaluated.
  if (operands.every(({ kind }) => kind === "literal")) {
    const names = [...instances.values()].map(({ instance }) => instance.name);
    refuseTerm(
      use,
      `there is no instance ${text}(${operands.map(({ token }) => token.text).join(", ")}); ${names.length > 1 ? `they go from ${names[0]} to ${names.at(-1)}` : `there is only ${names[0]}`}`,
    );
  }
  return { keys, options: instances };
}

export function nameOfInstance(
  template: string,
  types: Template["keyTypes"],
  keys: readonly (readonly number[])[],
): string {
  return `${template}(${keys.map((cells, i) => showValue(types[i], cells)).join(", ")})`;
}

export function localOf(
  { instance, locals }: ProcessMeaning,
  name: Token,
  role: string,
): Exclude<Meaning, { kind: "broken" }> {
  if (locals.own(name.text)) return locals.require(name, role);
  if (instance.syntax.isDamaged) throw new InputError([]);
  const advice = instance.locations.has(name.text)
    ? `; to test the location, write "${instance.name}.${name.text}"`
    : suggestion(name.text, locals.ownNames());
  return refuse(
    name,
    `process ${instance.syntax.name.text} has no ${role} "${name.text}"${advice}`,
  );
}

export function isChannel(checker: Checker, term: TermSyntax): boolean {
  if (term.kind !== "reference") return false;
  const member = memberOf(checker, term);
  if (member) return firstOf(member.owners).locals.own(member.name.text)?.kind === "channel";
  const hiding = typeOfName(checker.scope.find(term.token.text));
  return (
    (!hiding || hiding.kind === "number") &&
    checker.scope.findAs(term.token, "channel") !== undefined
  );
}

export function channelOf(checker: Checker, syntax: Reference): ChannelReference {
  const { scope } = checker;
  const member = memberOf(checker, syntax);
  const { name = syntax.token, rest = syntax.suffixes } = member ?? {};
  const asChannel = (meaning: Meaning): ChannelDeclaration =>
    meaning.kind === "channel"
      ? meaning.channel
      : refuse(name, `"${name.text}" is a ${meaning.kind}, not a channel`);
  const selection = member
    ? mapped(member.owners, (owner) => asChannel(localOf(owner, name, "channel")))
    : only(asChannel(scope.findAs(name, "channel") ?? scope.require(name, "channel")));
  const declaration = firstOf(selection);
  if (![...selection.options.values()].every((each) => areAlike(each, declaration)))
    refuseTerm(
      syntax,
      `${quoted(syntax)} has other types or sizes in some instances, so its keys must be constant`,
    );
  const { length } = declaration.indices;
  if (rest.length !== length || rest.some(({ kind }) => kind !== "index")) {
    const advice =
      length === 0
        ? `is one channel and takes no index; an array of ${name.text}[N] has a capacity too, as in "${name.text}[N][0]"`
        : `takes ${length} ${length === 1 ? "index" : "indices"}`;
    refuseTerm(syntax, `"${name.text}" ${advice}`);
  }
  const indices = rest.flatMap((each, i) =>
    each.kind === "index" ? fitted(checker, checker.value(each.index), declaration.indices[i]) : [],
  );
  return { ...selection, syntax, declaration, indices };
}

export function bufferedChannelOf(
  checker: Checker,
  syntax: Reference,
  advice: string = "",
): ChannelReference {
  const channel = channelOf(checker, syntax);
  if (channel.declaration.capacity === 0)
    refuseTerm(
      syntax,
      `"${channel.declaration.name.text}" is a rendezvous channel, which holds no messages${advice}`,
    );
  return channel;
}

export function mapped<From, To>(
  { keys, options }: Selection<From>,
  convert: (option: From) => To,
): Selection<To> {
  return { keys, options: new Map([...options].map(([key, option]) => [key, convert(option)])) };
}

export function firstOf<Option>({ options }: Selection<Option>): Option {
  return options.values().next().value as Option;
}

function only<Option>(option: Option): Selection<Option> {
  return { keys: [], options: new Map([["", option]]) };
}

function typeOfName(meaning: Meaning | undefined): Type | undefined {
  if (meaning?.kind === "variable") return meaning.variable.type;
  return meaning?.kind === "bound name"
    ? meaning.binding.type
    : meaning?.kind === "constant"
      ? meaning.type
      : undefined;
}

function areAlike(a: ChannelDeclaration, b: ChannelDeclaration): boolean {
  const [ours, theirs] = [a, b].map(({ indices, items = [] }) => [...indices, ...items]);
  return a.capacity === b.capacity && ours.every((type, i) => sameType(type, theirs[i]));
}
