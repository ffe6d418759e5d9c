// Bounds on the result of an operator, from bounds on its operands.

import { OPERATIONS, type Interval, type Operator } from "./operators.js";

const UNDECIDED: Interval = { min: 0n, max: 1n };

export function point(value: bigint): Interval {
  return { min: value, max: value };
}

export function isPoint({ min, max }: Interval): boolean {
  return min === max;
}

export function isWithin(inner: Interval, outer: Interval): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function hull(a: Interval, b: Interval): Interval {
  return { min: a.min < b.min ? a.min : b.min, max: a.max > b.max ? a.max : b.max };
}

export function intervalOfWord(width: number, isSigned: boolean): Interval {
  const size = 1n << BigInt(width);
  return isSigned ? { min: -size / 2n, max: size / 2n - 1n } : { min: 0n, max: size - 1n };
}

/** The bits that hold any of its values: in two's complement if one is negative. */
export function widthOf({ min, max }: Interval): number {
  const lengthOf = (value: bigint): number => (value > 0n ? value.toString(2).length : 0);
  return min >= 0n ? lengthOf(max) : 1 + Math.max(lengthOf(max), lengthOf(~min));
}

export function intervalOf(operator: Operator, a: Interval, b: Interval): Interval {
  const apply = OPERATIONS[operator];
  if (isPoint(a) && isPoint(b)) return point(apply(a.min, b.min));
  const atCorners = (): Interval =>
    [a.min, a.max].flatMap((x) => [point(apply(x, b.min)), point(apply(x, b.max))]).reduce(hull);

  switch (operator) {
    case "&&":
    case "||":
    case "+":
      return { min: apply(a.min, b.min), max: apply(a.max, b.max) };
    case "=":
      return a.max < b.min || b.max < a.min ? point(0n) : UNDECIDED;
    case "<":
      return { min: apply(a.max, b.min), max: apply(a.min, b.max) };
    case "-":
    case "*":
    case "<<":
    case ">>":
      return atCorners();
    case "/": {
      if (b.min > 0n || b.max < 0n) return atCorners();
      const quotients = hull(a, point(0n));
      return b.min < 0n ? hull(quotients, { min: -a.max, max: -a.min }) : quotients;
    }
    case "%": {
      const most = hull(point(b.max - 1n), point(~b.min)).max;
      const clamped = (value: bigint): bigint =>
        most < 0n ? 0n : value > most ? most : value < -most ? -most : value;
      return hull({ min: clamped(a.min), max: clamped(a.max) }, point(0n));
    }
    case "&":
    case "|":
    case "^": {
      const both = hull(a, b);
      const word = intervalOfWord(widthOf(both), both.min < 0n);
      if (both.min < 0n || operator === "^") return word;
      return operator === "&"
        ? { min: 0n, max: a.max < b.max ? a.max : b.max }
        : { min: a.min > b.min ? a.min : b.min, max: word.max };
    }
    case "signed":
    case "unsigned": {
      const wrapped = { min: apply(a.min, b.min), max: apply(a.max, b.min) };
      const staysWhole = wrapped.max - wrapped.min === a.max - a.min;
      return staysWhole ? wrapped : intervalOfWord(Number(b.min), operator === "signed");
    }
  }
}
