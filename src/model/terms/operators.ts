// Operators on integers of any size, with false as 0 and true as 1. Nothing here wraps round unless
// it is told to, so one set serves the integers and the words of every language.

export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

/**
 * `signed` and `unsigned` keep so many low bits as their second operand says. `/` and `%` truncate,
 * and give 0 for a zero divisor, which a language must rule out. No shift is negative.
 */
export type Operator =
  | "&&"
  | "||"
  | "="
  | "<"
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "&"
  | "|"
  | "^"
  | "<<"
  | ">>"
  | "signed"
  | "unsigned";

export const OPERATIONS: Readonly<Record<Operator, (a: bigint, b: bigint) => bigint>> = {
  "&&": (a, b) => a & b,
  "||": (a, b) => a | b,
  "=": (a, b) => (a === b ? 1n : 0n),
  "<": (a, b) => (a < b ? 1n : 0n),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? 0n : a / b),
  "%": (a, b) => (b === 0n ? 0n : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  signed: (a, width) => BigInt.asIntN(Number(width), a),
  unsigned: (a, width) => BigInt.asUintN(Number(width), a),
};
