// The macros of m4 that compute with numbers and texts.

import type { Call, Expander, Macro } from "./expander.js";
import { formatted } from "./format.js";
import { computed, numberArgument } from "./macro.js";
import { compileRegex, type Match } from "./regex.js";

const WIDEST_NUMBER = 10_000;

function evaluate([, radix = "", width = ""]: string[], call: Call, expander: Expander): string {
  const value = numberArgument(call, 0, expander);
  const base = radix === "" ? 10 : numberArgument(call, 1, expander);
  const least = width === "" ? 1 : numberArgument(call, 2, expander);
  if (base < 1 || base > 36 || least < 0 || least > WIDEST_NUMBER)
    expander.refuse(call, `"eval" takes a radix of 1..36, and a width of 0..${WIDEST_NUMBER}`);
  if (base === 1) expander.spend(Math.abs(value));
  const digits = base === 1 ? "1".repeat(Math.abs(value)) : Math.abs(value).toString(base);
  return (value < 0 ? "-" : "") + digits.padStart(least, "0");
}

function substr([text]: string[], call: Call, expander: Expander): string {
  const from = numberArgument(call, 1, expander);
  const length = call.args.length > 2 ? numberArgument(call, 2, expander) : text.length;
  return from < 0 || length <= 0 ? "" : text.slice(from, from + length);
}

function translit([text, from = "", to = ""]: string[], _: Call, expander: Expander): string {
  /** `a-c` is `abc`, and `c-a` is `cba`. */
  const spelt = (list: string): string[] => {
    const result: string[] = [];
    for (let i = 0; i < list.length; i++) {
      if (list[i] !== "-" || i === 0 || i === list.length - 1) result.push(list[i]);
      else {
        const [first, last] = [list.charCodeAt(i - 1), list.charCodeAt(++i)];
        expander.spend(Math.abs(last - first));
        for (let code = first; code !== last;)
          result.push(String.fromCharCode((code += Math.sign(last - first))));
      }
    }
    return result;
  };
  const replacements = spelt(to);
  const table = new Map(
    spelt(from)
      .map((each, i) => [each, replacements[i] ?? ""] as const)
      .reverse(),
  );
  return text.replace(/[^]/g, (each) => table.get(each) ?? each);
}

function searchIn(
  text: string,
  pattern: string,
  call: Call,
  expander: Expander,
): (from: number) => Match | undefined {
  const search = compileRegex(pattern, (problem) =>
    expander.refuse(call, `"${call.name}" cannot use this pattern: ${problem}`),
  );
  return (from) => search(text, from, (steps) => expander.spend(steps));
}

/** `\&` is the whole match, and `\1` its first group. */
function substituted(replacement: string, { groups }: Match, expander: Expander): string {
  return replacement.replace(/\\([^]?)/g, (_, next: string) => {
    const part =
      next === "&" ? groups[0] : /\d/.test(next) ? (groups.at(Number(next)) ?? "") : next;
    expander.spend(part.length / 16);
    return part;
  });
}

function regexp(
  [text, pattern = "", ...rest]: string[],
  call: Call,
  expander: Expander,
): string | number {
  const match = searchIn(text, pattern, call, expander)(0);
  if (rest.length === 0) return match?.start ?? -1;
  return match ? substituted(rest[0], match, expander) : "";
}

function patsubst(
  [text, pattern = "", replacement = ""]: string[],
  call: Call,
  expander: Expander,
): string {
  const search = searchIn(text, pattern, call, expander);
  let [result, done] = ["", 0];
  for (let match; done <= text.length && (match = search(done));) {
    expander.spend(replacement.length / 16);
    result += text.slice(done, match.start) + substituted(replacement, match, expander);
    done = match.start + match.groups[0].length;
    if (match.groups[0] === "") result += text.charAt(done++);
  }
  return result + text.slice(done);
}

export const COMPUTING: readonly [string, Macro][] = Object.entries<Macro>({
  eval: computed(evaluate),
  incr: computed((_, call, expander) => (numberArgument(call, 0, expander) + 1) | 0),
  decr: computed((_, call, expander) => (numberArgument(call, 0, expander) - 1) | 0),
  index: computed(([text, part = ""]) => text.indexOf(part)),
  substr: computed(substr),
  translit: computed(translit),
  regexp: computed(regexp),
  patsubst: computed(patsubst),
  format: computed(([template, ...values], call, expander) =>
    formatted(
      template,
      values,
      (problem) => expander.refuse(call, `"format" ${problem}`),
      (length) => expander.spend(length / 16),
    ),
  ),
});
