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
    sign: /\b(bool|boolean|bit) +\w/g,
    advice: 'DVE has no type "$1"; write "byte", with 0 and 1 or false and true',
  },
  {
    sign: /\b(short|char|unsigned|long) +\w/g,
    advice: 'DVE has no type "$1"; there are "byte" (0..255) and "int" (-32768..32767)',
  },
  {
    sign: /\b(enum|mtype)\b[\s\w=:]*\{?/g,
    advice:
      'DVE has no "$1"; name the values with constants, as in "const byte RED = 0, GREEN = 1;"',
  },
  {
    sign: /\bchan +(\w+)/g,
    advice: 'a channel is declared as "channel $1;", or with a buffer as "channel {byte} $1[2];"',
  },
  {
    sign: /\bchannel\s+(\w+)\s*(\[\w*\]\s*)?(of\s*)?\{/g,
    advice: 'the types of a channel stand before its name, as in "channel {byte} $1[2];"',
  },
  {
    sign: /(?<!\}\s*)\bchannel\b/g,
    advice: "channels are global; declare this one before the first process",
    after: /^expected .*"state".* found "channel"/,
  },
  {
    sign: /\}\s*(const|byte|int|channel)\b/g,
    advice: "global declarations stand before the first process; move this one there",
    after: /^expected "process" or "system"/,
  },
  {
    sign: /\bprocess\s+(\w+)\s*\[/g,
    advice:
      "DVE has no arrays of processes; in a .mdve file write forloop(i, 0, 1, `process $1_`'i { … }')",
  },
  {
    sign: /\bassert\s*\(/g,
    advice:
      'an assertion belongs to a location, and stands before "trans", as in "assert done: x == 1;"',
  },
  {
    sign: /\b(?!effect\b)(\w+(?:\[[^\]]*\])?)\s*([-+])\2\s*[;,)}]?/g,
    advice: 'DVE has no "$2$2"; write "$1 = $1 $2 1"',
  },
  { sign: /([-+])\1(\w+)/g, advice: 'DVE has no "$1$1"; write "$2 = $2 $1 1"' },
  {
    sign: /(\w+(?:\[[^\]]*\])?)\s*([-+*/%&|^]|<<|>>)=(?!=)/g,
    advice: 'DVE has no "$2="; write "$1 = $1 $2 …"',
  },
  { sign: /(\w+(?:\[[^\]]*\])?)\s*:=/g, advice: 'an assignment is written "$1 = …"' },
  {
    sign: /\bsync\s+\w+\s*\[[^\]]*\]\s*[!?]/g,
    advice: `DVE has no arrays of channels, and the number in "c[2]" is a capacity; declare c0, c1, …, by hand or with forloop in a .mdve file`,
  },
  {
    sign: /\bsync\s+(\w+)\s*([!?])[^;{},]*,/g,
    advice: 'several values stand in braces, as in "$1$2{a, b}"',
  },
  {
    sign: /\bsync\s+(\w+)\s*\?[^;]*/g,
    advice:
      'a receive cannot match a value; receive into a variable, as in "$1?v", and test it in the guard of the next transition',
    after: /is a constant and|can only be stored/,
  },
  {
    sign: /\?[^;?]*:/g,
    advice:
      'DVE has no "a ? b : c"; write two transitions with the guards "a" and "not a", or "(a != 0) * b + (a == 0) * c"',
    after: /found "\?"/,
  },
  {
    sign: /\]\s*\[/g,
    advice:
      'arrays have one dimension; declare "a[ROWS * COLUMNS]", and write "a[i * COLUMNS + j]"',
    after: /found "\["/,
  },
  { sign: /\}\s*,\s*\}/g, advice: 'the last transition ends in ";", not in a comma' },
  { sign: /,\s*([;}\])])/g, advice: 'a list does not end in a comma; remove the one before "$1"' },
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
