// Numbers that are written in some bits, the highest first.

import type { BddManager } from "./manager.js";
import type { Bdd } from "./node-table.js";

export function isSetIn(code: number, position: number): boolean {
  return ((code >> position) & 1) === 1;
}

export function cubeOfCode(bdd: BddManager, bits: readonly number[], code: number): Bdd {
  return bdd.cube(bits, (bit) => isSetIn(code, bits.length - 1 - bits.indexOf(bit)));
}

export function codeIn(values: readonly boolean[], bits: readonly number[]): number {
  return bits.reduce((code, bit) => 2 * code + Number(values[bit]), 0);
}
