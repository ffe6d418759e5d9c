// The levels of a multi-valued diagram, and which bits of a binary one each stands for.

/** A node has a mask with a bit for each value. */
export const MOST_VALUES = 32;
const MOST_BITS = Math.log2(MOST_VALUES);

/** Its values are the numbers below its size, written in some bits, the highest first. */
export interface Digit {
  readonly bits: readonly number[];
  readonly size: number;
}

/** Of a variable. A wide one has several, of about the same width. */
export function digitsOf({ bits, size }: Digit): Digit[] {
  const count = Math.ceil(bits.length / MOST_BITS);
  const startOf = (i: number): number => Math.ceil((i * bits.length) / count);
  return Array.from({ length: count }, (_, i) => {
    const own = bits.slice(startOf(i), startOf(i + 1));
    const values = Math.ceil(size / 2 ** (bits.length - startOf(i + 1)));
    return { bits: own, size: Math.min(values, 2 ** own.length) };
  });
}

/** By bit, the position of its digit. */
export function depthsOf(digits: readonly Digit[]): number[] {
  const depths: number[] = [];
  for (const [depth, { bits }] of digits.entries()) for (const bit of bits) depths[bit] = depth;
  return depths;
}
