// The integer expressions of m4's `eval`: C's operators and precedence in 32 bits, and `**`.

import { applyBinary, type BinaryOperator } from "../../../model/operators.js";
import { MAX_NESTING } from "../../../text/limits.js";

/** Loosest first. */
const LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "**"].map(
  (level) => level.split(" "),
);
const TOKEN = /0[rR]\d+:\w*|\w+|\*\*|<<|>>|[<>=!]=|&&|\|\||\S/g;

/** `fail` is told what is wrong with the text. */
export function arithmetic(text: string, fail: (problem: string) => never): number {
  const tokens = text.match(TOKEN)?.map((token) => (token === "=" ? "==" : token)) ?? ["0"];
  let next = 0;

  /** An operand that `&&` or `||` skips is read, but cannot go wrong. */
  function climb(lowest: number, isSkipped: boolean, depth: number): number {
    let left = operand(isSkipped, depth + 1);
    for (;;) {
      const operator = tokens[next];
      const level = LEVELS.findIndex((operators) => operators.includes(operator));
      if (level < lowest) return left;
      next++;
      const skips = operator === (left === 0 ? "&&" : "||");
      const right = climb(operator === "**" ? level : level + 1, isSkipped || skips, depth + 1);
      left = isSkipped ? 0 : apply(operator, left, right);
    }
  }

  function operand(isSkipped: boolean, depth: number): number {
    if (depth > 4 * MAX_NESTING) fail("it is nested too deeply");
    const token = tokens.at(next++) ?? fail("it ends too soon");
    if (token === "(") {
      const value = climb(0, isSkipped, depth);
      return tokens[next++] === ")" ? value : fail('a ")" is missing');
    }
    if (!["+", "-", "~", "!"].includes(token))
      return numberIn(token) ?? fail(`"${token}" is no number`);
    const value = operand(isSkipped, depth + 1);
    return token === "+"
      ? value
      : token === "-"
        ? -value | 0
        : token === "~"
          ? ~value
          : Number(!value);
  }

  function apply(operator: string, left: number, right: number): number {
    if ((operator === "/" || operator === "%") && right === 0) fail("it divides by zero");
    if (operator !== "**") return applyBinary(operator as BinaryOperator, left, right);
    if (right < 0) fail("an exponent is negative");
    let power = 1;
    for (let base = left, rest = right; rest > 0; base = Math.imul(base, base), rest >>= 1)
      if (rest & 1) power = Math.imul(power, base);
    return power;
  }

  const value = climb(0, false, 0);
  return next < tokens.length ? fail(`"${tokens[next]}" is out of place`) : value;
}

function numberIn(token: string): number | undefined {
  const [, radix, digits] = /^0r(\d+):(\w*)$/i.exec(token) ?? [];
  if (radix) {
    const [base, values] = [Number(radix), [...digits].map((digit) => parseInt(digit, 36))];
    const fits =
      base === 1
        ? /^0*1*$/.test(digits)
        : base > 1 && base <= 36 && values.every((value) => value < base);
    return fits ? values.reduce((sum, value) => (Math.imul(sum, base) + value) | 0, 0) : undefined;
  }
  if (token.length > 40 || !/^(?:[1-9]\d*|0[0-7]*|0x[\da-f]+|0b[01]+)$/i.test(token))
    return undefined;
  return Number(BigInt.asIntN(32, BigInt(token.replace(/^0(?=\d)/, "0o"))));
}
