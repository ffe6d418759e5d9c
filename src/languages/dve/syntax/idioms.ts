// What people bring from C, Promela, SMV and TLA+, and how DVE says it.

import { withoutComments } from "../../../text/comments.js";
import { placeOf } from "../../../text/diagnostics.js";
import { InputError, type Diagnostic } from "../../../text/input-error.js";

interface Idiom {
  /** Matches a stretch of text with the error in it. */
  readonly sign: RegExp;
  /** `$1` is the first group of the sign. */
  readonly advice: string;
  /** What the error must have said; by default, that the syntax is wrong. */
  readonly after?: RegExp;
}

/** The first that fits counts. */
const IDIOMS: readonly Idiom[] = [
  {
    sign: /\b(boolean|bit) +\w/g,
    advice: 'DVE has no type "$1"; write "bool"',
    after: /no type named/,
  },
  {
    sign: /\b(short|char|unsigned|long) +\w+ *\w?/g,
    advice:
      'DVE has no type "$1"; there are "byte" (0..255), "int" (-32768..32767) and ranges, as in "type Count = 0..1000;"',
    after: /^expected|no type named/,
  },
  {
    sign: /\b(enum(?=\s+\w)|mtype)\b[\s\w=:]*\{?/g,
    advice: 'named values are declared as in "type Colour = enum {Red, Green};"',
  },
  {
    sign: /\b(struct|typedef)\b[\s\w]*\{?/g,
    advice: 'a record is declared as in "type Note = record { byte from; bool seen; };"',
  },
  {
    sign: /\bchan +(\w+)[^;]*/g,
    after: /^expected|no type named/,
    advice: 'a channel is declared as "channel $1;", or with a buffer as "channel {byte} $1[2];"',
  },
  {
    sign: /\bchannel\s+(\w+)\s*(\[\w*\]\s*)?(of\s*)?\{/g,
    advice: 'the types of a channel stand before its name, as in "channel {byte} $1[2];"',
  },
  {
    sign: /\bprocess\s+(\w+)\s*\[([^\]]*)/g,
    advice: 'several processes of a kind are a template, as in "process $1(i : 1..$2) { … }"',
  },
  {
    sign: /\bassert\s*\(/g,
    advice:
      'an assertion is an effect, as in "effect assert(x == 1);", or belongs to a location, as in "assert done: x == 1;"',
  },
  {
    sign: /\b(?:process|expression|procedure)\s+\w+\s*\((?:[^)]*,)?\s*(\w+)\s+(\w+)/g,
    advice: 'a parameter with a type is written "$2 : $1"',
  },
  { sign: /([-+])\1(\w+)/g, advice: 'write "$2$1$1"' },
  {
    sign: /(\w+(?:\[[^\]]*\])?)\s*([*/%&|^]|<<|>>)=(?!=)/g,
    advice: 'DVE has no "$2="; write "$1 = $1 $2 …"',
  },
  {
    sign: /\bfor\s*\(\s*(?:\w+\s+)?(\w+)\s*(?:=|in\b)/g,
    advice: 'a loop is written "for ($1 : 0..3) { … }", or over a type or a set',
  },
  {
    sign: /\b(forall|exists)(?:\s+|\s*\(\s*(?=\w+\s+in\b))(\w+)\s*(?:in\b|:)[^;]*/g,
    advice: 'a quantifier is written "$1 ($2 : Type) …"',
    after: /^expected|no function named/,
  },
  {
    sign: /\b(while|do)\b\s*(\([^;{}]*\)\s*)?[({:]/g,
    advice: 'an effect has no "$1"; use "for (k : 0..3) { … }", or a transition that repeats',
  },
  {
    sign: /\b\w+(?:\[[^\]]*\])*\s*\?/g,
    advice:
      'an effect cannot receive; use "sync", or keep the messages in a set, from which "-=" takes one',
    after: /^expected "=", but found "\?"/,
  },
  { sign: /\bif\s*\([^;{}]*\)\s*\w/g, advice: 'what an "if" governs stands in braces' },
  { sign: /(\w+(?:\[[^\]]*\])?)\s*:=/g, advice: 'an assignment is written "$1 = …"' },
  {
    sign: /\bsync\s+(\w+)\s*([!?])[^;{},]*,/g,
    advice: 'several values stand in braces, as in "$1$2{a, b}"',
  },
  { sign: /,\s*([;}\])])/g, advice: 'a list does not end in a comma; remove the one before "$1"' },
  { sign: /(\w+)\s+not\s+in\s+(\w+)/g, advice: 'write "not ($1 in $2)"' },
  { sign: /\w+\(\s*(\w+)\s+in\s+(\w+)/g, advice: 'a binder is written "$1 : $2"' },
  {
    sign: /\s->\s/g,
    advice: 'outside formulas, an implication is written "imply"',
    after: /an operator, but found "->"/,
  },
  {
    sign: /\b(commit|accept|init|state|sync|guard|effect|process)\s*(?:\([^()]*\))?:/g,
    advice: '"$1" is reserved; choose another name',
  },
  {
    sign: /\b(\w+)\[([^\]]*)\]/g,
    advice: 'an instance is written "$1($2)"',
    after: /is a template/,
  },
  { sign: /(\w+)@(\w+)/g, advice: 'a location is tested as "$1.$2"' },
  { sign: /~>/g, advice: '"p ~> q" is written "G (p -> F q)"' },
  {
    sign: /(?<!`[^']*)\b(\w+)'/g,
    advice: `DVE has no "$1'"; an effect assigns with "$1 = …", and a formula speaks of the next state as in "$1 == 0 -> X $1 == 1"`,
    after: /^the character '/,
  },
  {
    sign: /\b(TRUE|FALSE|True|False)\b/g,
    advice: 'write "true" and "false" in lower case',
    after: /named "(true|false)"/i,
  },
];

const REACH = 200;

/** Runs a reader. Where it fails at such an idiom, the error shows the DVE way. */
export function explainingIdioms<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.errors.map(explained)) : error;
  }
}

function explained(error: Diagnostic): Diagnostic {
  const place = placeOf(error);
  if (!place) return error;
  const start = Math.max(0, place.offset - REACH);
  const text = withoutComments(place.source.text.slice(0, place.offset + REACH)).slice(start);
  const at = place.offset - start;
  for (const { sign, advice, after = /^(expected|the character)/ } of IDIOMS) {
    const match =
      after.test(error.message) &&
      [...text.matchAll(sign)].find(
        ({ 0: found, index }) => index <= at && at < index + found.length,
      );
    if (match)
      return {
        ...error,
        message: advice.replace(/\$(\d)/g, (_, group: string) => match[Number(group)]),
      };
  }
  return error;
}
