import { MULTIPLIER } from "../../kernel/intrinsics.js";

/** From here on it pays to take four words at a time. */
const LEAST_WORDS_IN_LANES = 8;

/** Kernel statements that declare `hash`, of the `width` words from `array[at]` on. Each seed gives another function. */
export function writeHash(array: string, at: string, width: number, seed: string = "0"): string {
  const inLanes = width < LEAST_WORDS_IN_LANES ? 0 : width & ~3;
  const words = Array.from(
    { length: width - inLanes },
    (_, i) => `${array}[${at} + ${inLanes + i}]`,
  );
  if (inLanes > 0) words.push(`digest(${array}, ${at}, ${inLanes}, hash)`);
  return [
    `let hash = imul(${seed} + 1, 0x2545f491);`,
    ...words.map(
      (word) => `hash = imul(hash ^ ${word}, ${MULTIPLIER}); hash = hash ^ hash >>> 15;`,
    ),
    "hash = imul(hash, 0x85ebca6b); hash = hash ^ hash >>> 16;",
  ].join("\n");
}
