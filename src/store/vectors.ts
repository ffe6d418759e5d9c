/** Operations on states of one width, which begin at some offset of a longer array. */
export interface VectorOperations {
  /** Each seed gives another hash function. */
  readonly hash: (a: Int32Array, at: number, seed: number) => number;
  readonly equal: (a: Int32Array, at: number, b: Int32Array, bAt: number) => boolean;
  readonly copy: (a: Int32Array, at: number, b: Int32Array, bAt: number) => void;
}

const MOST_UNROLLED_WORDS = 48;

const byWidth = new Map<number, VectorOperations>();

/** Generated for each width, since unrolled code is much faster than a short loop. */
export function vectorOperations(width: number): VectorOperations {
  const forEachWord = (statement: (word: string) => string): string =>
    width > MOST_UNROLLED_WORDS
      ? `for (let i = 0; i < ${width}; i++) { ${statement("i")} }`
      : Array.from({ length: width }, (_, word) => statement(`${word}`)).join("\n");

  const source = `"use strict";
    const imul = Math.imul;
    return {
      hash(a, at, seed) {
        let h = imul(seed + 1, 0x2545f491);
        ${forEachWord((word) => `h = imul(h ^ a[at + ${word}], 0x9e3779b1 | 0); h ^= h >>> 15;`)}
        h = imul(h, 0x85ebca6b | 0);
        return h ^ h >>> 16;
      },
      equal(a, at, b, bAt) {
        ${forEachWord((word) => `if (a[at + ${word}] !== b[bAt + ${word}]) return false;`)}
        return true;
      },
      copy(a, at, b, bAt) {
        ${forEachWord((word) => `b[bAt + ${word}] = a[at + ${word}];`)}
      },
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const operations = byWidth.get(width) ?? (new Function(source) as () => VectorOperations)();
  byWidth.set(width, operations);
  return operations;
}
