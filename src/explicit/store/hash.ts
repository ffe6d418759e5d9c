const MOST_UNROLLED_WORDS = 64;

/** Kernel statements that declare `hash`, of the `width` words from `array[at]` on. Each seed gives another function. */
export function writeHash(array: string, at: string, width: number, seed: string = "0"): string {
  // A wide state is hashed in lanes, whose multiplications need not wait for each other.
  const lanes = width < 8 ? [0] : [0, 1, 2, 3];
  const absorb = (value: string, lane: number): string =>
    `h${lane} = imul(h${lane} ^ ${value}, 0x9e3779b1); h${lane} = h${lane} ^ h${lane} >>> 15;`;
  const absorbWords = (from: string, first: number, end: number): string[] =>
    Array.from({ length: end - first }, (_, i) =>
      absorb(`${array}[${from} + ${first + i}]`, i % lanes.length),
    );
  const looped = width > MOST_UNROLLED_WORDS ? width & ~3 : 0;
  return [
    `let ${lanes.map((lane) => `h${lane} = imul(4 * ${seed} + ${lane + 1}, 0x2545f491)`).join()};`,
    looped > 0
      ? `for (let k = ${at}; k < ${at} + ${looped}; k = k + 4) { ${absorbWords("k", 0, 4).join("\n")} }`
      : "",
    ...absorbWords(at, looped, width),
    ...lanes.slice(1).map((lane) => absorb(`h${lane}`, 0)),
    "h0 = imul(h0, 0x85ebca6b);",
    "const hash = h0 ^ h0 >>> 16;",
  ].join("\n");
}
