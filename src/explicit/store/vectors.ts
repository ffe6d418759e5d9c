/** Operations on states of one width, which begin at some offset of a longer array. */
export interface VectorOperations {
  /** Each seed gives another hash function. */
  readonly hash: (a: Int32Array, at: number, seed: number) => number;
  readonly equal: (a: Int32Array, at: number, b: Int32Array, bAt: number) => boolean;
  readonly copy: (a: Int32Array, at: number, b: Int32Array, bAt: number) => void;
  /** Copies too, and gives 0 exactly if that changed nothing. */
  readonly replace: (a: Int32Array, at: number, b: Int32Array, bAt: number) => number;
}

const MOST_UNROLLED_WORDS = 48;

const byWidth = new Map<number, VectorOperations>();

/** Generated for each width, since unrolled code is much faster than a short loop. */
export function vectorOperations(width: number): VectorOperations {
  let operations = byWidth.get(width);
  if (!operations) {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    operations = (new Function(sourceFor(width)) as () => VectorOperations)();
    byWidth.set(width, operations);
  }
  return operations;
}

function sourceFor(width: number): string {
  const forEachWord = (statement: (word: string, lane: number) => string): string =>
    width > MOST_UNROLLED_WORDS
      ? `for (let i = 0; i < ${width}; i++) { ${statement("i", 0)} }`
      : Array.from({ length: width }, (_, word) => statement(`${word}`, word % lanes.length)).join(
          "\n",
        );
  // A wide state is hashed in lanes, whose multiplications need not wait for each other.
  const lanes = width < 8 ? [0] : [0, 1, 2, 3];
  const absorb = (value: string, lane: number): string =>
    `h${lane} = imul(h${lane} ^ ${value}, 0x9e3779b1 | 0); h${lane} ^= h${lane} >>> 15;`;

  return `"use strict";
    const imul = Math.imul;
    return {
      hash(a, at, seed) {
        let ${lanes.map((lane) => `h${lane} = imul(4 * seed + ${lane + 1}, 0x2545f491)`).join(", ")};
        ${forEachWord((word, lane) => absorb(`a[at + ${word}]`, lane))}
        ${lanes
          .slice(1)
          .map((lane) => absorb(`h${lane}`, 0))
          .join("\n")}
        h0 = imul(h0, 0x85ebca6b | 0);
        return h0 ^ h0 >>> 16;
      },
      equal(a, at, b, bAt) {
        ${forEachWord((word) => `if (a[at + ${word}] !== b[bAt + ${word}]) return false;`)}
        return true;
      },
      replace(a, at, b, bAt) {
        let differences = 0, word = 0;
        ${forEachWord((word) => `word = a[at + ${word}]; differences |= word ^ b[bAt + ${word}]; b[bAt + ${word}] = word;`)}
        return differences;
      },
      copy(a, at, b, bAt) {
        ${forEachWord((word) => `b[bAt + ${word}] = a[at + ${word}];`)}
      },
    };`;
}
