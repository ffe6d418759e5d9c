// The costs and times of meanDVE, exactly.

import type { Transition } from "./system.js";

export interface Fraction {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;
}

export function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function fractionText({ numerator, denominator }: Fraction): string {
  const divisor = greatestCommonDivisor(numerator, denominator);
  return denominator === divisor
    ? `${numerator / divisor}`
    : `${numerator / divisor}/${denominator / divisor}`;
}

/** A joint step adds its costs. Nothing, if one of them has a zero denominator. */
export function costOfStep(transitions: readonly Transition[]): Fraction | undefined {
  let [numerator, denominator] = [0n, 1n];
  for (const { cost } of transitions) {
    const [a, b] = cost.map(BigInt);
    [numerator, denominator] = [numerator * b + a * denominator, denominator * b];
  }
  return denominator === 0n ? undefined : { numerator, denominator };
}

/** A joint step takes the longest time. */
export function timeOfStep(transitions: readonly Transition[]): number {
  return transitions.reduce((longest, { time }) => Math.max(longest, time), 0);
}
