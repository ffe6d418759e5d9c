// The two ways to make a macro: from a user's text, and from a function.

import { arithmetic } from "./arithmetic.js";
import type { Call, Expander, Macro } from "./expander.js";
import { madeUp, partOf, stringOf, type Piece, type Text } from "./text.js";

const LONGEST_QUOTED = 60;

/** The value of an argument as an integer expression. */
export function numberArgument(call: Call, position: number, expander: Expander): number {
  const text = stringOf(call.args[position]);
  expander.spend(text.length);
  return arithmetic(text, (problem) =>
    expander.refuse(
      call,
      `"${call.name}" cannot compute "${text.slice(0, LONGEST_QUOTED).trim()}": ${problem}`,
    ),
  );
}

/**
 * A macro of the user's. Errors should point where the reader would look: at the call of a one-line
 * macro, and into the body of a longer one.
 */
export function userMacro(body: Text = []): Macro {
  const text = stringOf(body);
  const isOneLine = !text.includes("\n");
  const parameters = [...text.matchAll(/\$(\d+|[#*@])/g)];

  function expand(call: Call, expander: Expander): Text {
    const pieces = isOneLine ? [madeUp(text, call.at)] : body;
    const result: Piece[] = [];
    let [start, done, next] = [0, 0, 0];
    for (const piece of pieces) {
      const end = start + piece.text.length;
      for (; next < parameters.length && parameters[next].index < end; next++) {
        const { index, 0: written, 1: which } = parameters[next];
        result.push(partOf(piece, done - start, index - start));
        const value = parameter(which, call, expander);
        expander.charge(value);
        const isInline = !isOneLine && value.every((each) => !each.text.includes("\n"));
        if (isInline) result.push(madeUp(stringOf(value), partOf(piece, index - start, 0).at));
        else for (const each of value) result.push(each);
        done = index + written.length;
      }
      if (done < end) result.push(partOf(piece, done - start));
      [start, done] = [end, Math.max(done, end)];
    }
    expander.spend(parameters.length);
    return result;
  }
  return { body, expand };
}

function parameter(which: string, { name, args, at }: Call, expander: Expander): Text {
  if (which === "#") return [madeUp(args.length, at)];
  if (which === "@") return expander.quotedList(args, at);
  if (which === "*") return args.flatMap((each, i) => (i > 0 ? [madeUp(",", at), ...each] : each));
  return Number(which) === 0 ? [madeUp(name, at)] : (args.at(Number(which) - 1) ?? []);
}

/** A macro that is one only with arguments, and gives a made-up text. */
export function computed(
  compute: (args: string[], call: Call, expander: Expander) => string | number | void,
): Macro {
  return {
    needsArguments: true,
    expand: (call, expander) => [
      madeUp(compute(call.args.map(stringOf), call, expander) ?? "", call.at),
    ],
  };
}
