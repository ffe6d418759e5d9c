// GNU m4's regular expressions: Emacs's syntax, and the longest of the leftmost matches. JavaScript's
// own take the first alternative that fits, and cannot be stopped when they backtrack for ever.

import { MAX_NESTING } from "../../../text/limits.js";

export interface Match {
  readonly start: number;
  /** The whole match comes first. */
  readonly groups: readonly string[];
}

type Instruction =
  /** A sticky pattern for one character, or for a place between two. */
  | { readonly test: RegExp }
  /** Go on at each of these distances, the first by preference. */
  | { readonly jumps: readonly number[] }
  | { readonly save: number }
  | { readonly sameAs: number };

const ESCAPES: Readonly<Record<string, RegExp>> = {
  w: /\w/y,
  W: /\W/y,
  s: /\s/y,
  S: /\S/y,
  b: /\b/y,
  B: /\B/y,
  "<": /\b(?=\w)/y,
  ">": /\b(?<=\w)/y,
  "`": /^/y,
  "'": /$/y,
};
const TOKEN = /\\[^]?|\[\^?[^][^\]]*\]|[^]/g;

/** `spend` is called at each step. */
export function compileRegex(
  pattern: string,
  fail: (problem: string) => never,
): (text: string, from: number, spend: (steps: number) => void) => Match | undefined {
  const tokens: readonly string[] = pattern.match(TOKEN) ?? [];
  let [next, groups] = [0, 1];
  const isAtEnd = (): boolean => next === tokens.length || /^\\[|)]$/.test(tokens[next]);
  const coded = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

  function group(number: number, depth: number): Instruction[] {
    if (depth > MAX_NESTING) fail("it is nested too deeply");
    let code = sequence(depth);
    while (tokens[next] === "\\|") {
      next++;
      const other = sequence(depth);
      code = [{ jumps: [1, code.length + 2] }, ...code, { jumps: [other.length + 1] }, ...other];
    }
    return [{ save: 2 * number }, ...code, { save: 2 * number + 1 }];
  }

  function sequence(depth: number): Instruction[] {
    const parts: Instruction[][] = [];
    if (tokens[next] === "^") parts.push([{ test: /(?<![^\n])/y }]);
    next += parts.length;
    while (!isAtEnd()) {
      // There is nothing to repeat in a place between characters.
      const isPlace = /^\\[bB<>`']$/.test(tokens[next]);
      let code = atom(tokens[next++], depth);
      for (; !isPlace && /^[*+?]$/.test(tokens[next]); next++) {
        if (tokens[next] !== "?") code = [...code, { jumps: [-code.length, 1] }];
        if (tokens[next] !== "+") code = [{ jumps: [1, code.length + 1] }, ...code];
      }
      parts.push(code);
    }
    return parts.flat();
  }

  function atom(token: string, depth: number): Instruction[] {
    if (token === "\\(") {
      const code = group(groups++, depth + 1);
      return tokens[next++] === "\\)" ? code : fail('a "\\)" is missing');
    }
    if (token === "[" || token === "\\") fail(`its "${token}" is incomplete`);
    if (/^\\[1-9]$/.test(token))
      return Number(token[1]) < groups
        ? [{ sameAs: Number(token[1]) }]
        : fail(`it has no group ${token[1]}`);
    if (token === ".") return [{ test: /[^\n]/y }];
    if (token === "$" && isAtEnd()) return [{ test: /(?![^\n])/y }];
    if (token[0] !== "[")
      return [
        {
          test: (token[0] === "\\" && ESCAPES[token[1]]) || new RegExp(coded(token.slice(-1)), "y"),
        },
      ];
    const negation = token[1] === "^" && token.length > 3 ? "^" : "";
    const members = token
      .slice(1 + negation.length, -1)
      .replace(/([^])(?:-([^]))?/g, (_, first: string, last: string = first) =>
        first <= last ? `${coded(first)}-${coded(last)}` : "",
      );
    return [{ test: new RegExp(`[${negation}${members}]`, "y") }];
  }

  if (tokens.length > 16 * MAX_NESTING) fail("it is too long");
  const code = group(0, 0);
  if (next < tokens.length) fail('a "\\(" is missing');
  return (text, from, spend) => {
    for (let start = from; start <= text.length; start++) {
      const marks = longestMatch(code, text, start, spend);
      if (marks)
        return {
          start,
          groups: Array.from({ length: groups }, (_, i) => groupText(text, marks, i)),
        };
    }
    return undefined;
  };
}

function groupText(text: string, marks: readonly number[], group: number): string {
  return text.slice(marks[2 * group] ?? 0, marks[2 * group + 1] ?? 0);
}

/** Tries every way through the code, each once. Gives where the groups begin and end. */
function longestMatch(
  code: readonly Instruction[],
  text: string,
  start: number,
  spend: (steps: number) => void,
): readonly number[] | undefined {
  const dependsOnGroups = code.some((instruction) => "sameAs" in instruction);
  const tried = new Set<number | string>();
  const pending = [{ step: 0, at: start, marks: [] as readonly number[] }];
  let best: readonly number[] | undefined;
  for (let thread; (thread = pending.pop()); spend(dependsOnGroups ? 10 : 2)) {
    const { step, at, marks } = thread;
    const key = dependsOnGroups ? [step, at, marks].join() : at * (code.length + 1) + step;
    if (tried.has(key)) continue;
    tried.add(key);
    const instruction = code.at(step);
    if (!instruction) best = best && best[1] >= at ? best : marks;
    else if ("jumps" in instruction)
      for (const jump of instruction.jumps.toReversed())
        pending.push({ step: step + jump, at, marks });
    else if ("save" in instruction)
      pending.push({
        step: step + 1,
        at,
        marks: Object.assign([...marks], { [instruction.save]: at }),
      });
    else if ("sameAs" in instruction) {
      const earlier = groupText(text, marks, instruction.sameAs);
      if (marks[2 * instruction.sameAs + 1] !== undefined && text.startsWith(earlier, at))
        pending.push({ step: step + 1, at: at + earlier.length, marks });
    } else {
      instruction.test.lastIndex = at;
      if (instruction.test.test(text))
        pending.push({ step: step + 1, at: instruction.test.lastIndex, marks });
    }
  }
  return best;
}
