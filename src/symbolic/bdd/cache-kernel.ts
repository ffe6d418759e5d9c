// Results of operations on up to three edges. An entry has four words: a key, two more operands, and
// the result. A new entry replaces whichever is in its place.

import { CACHE_SHIFT, hash, isLive } from "./node-kernel.js";

export const MISSING = -1;

/** An operation's number lies above the bits of its first operand. */
const EDGE_BITS = 28;

// prettier-ignore
const OPERATIONS = [
  "and", "xor", "ite", "andExists", "rename", "restrict", "intersects", "image", "preimage",
  "share", "toMdd", "toBdd", "or", "without", "saturate",
] as const;
export type Operation = (typeof OPERATIONS)[number];

/** A key is this, or-ed with the first operand. None is 0. */
export function tagOf(operation: Operation): number {
  return (OPERATIONS.indexOf(operation) + 1) << EDGE_BITS;
}

/** A third operand that is no edge. */
export function asOperand(number: number): number {
  return ~number;
}

export type CacheName = "results" | "closures";

export interface Cache {
  readonly get: (key: number, g: number, h: number) => number;
  readonly put: (key: number, g: number, h: number, result: number) => number;
  /** Drops each of the first so many entries that names a node that is not live, since its number will be used again. */
  readonly purge: (count: number) => number;
  /** Moves the first so many entries to their places, once the cache has doubled. */
  readonly spread: (count: number) => number;
}

export function cacheIn(exports: object, name: CacheName): Cache {
  const verbs = ["get", "put", "purge", "spread"];
  const own = verbs.map((verb) => [verb, Reflect.get(exports, `${name}_${verb}`) as unknown]);
  return Object.fromEntries(own) as Cache;
}

const entryOf = (key: string, g: string, h: string): string =>
  `${hash(key, g, h)} >>> cells[${CACHE_SHIFT}] << 2`;

/** A statement. `after` is applied to the result. */
export function returnIfKnown(
  [key, g, h]: readonly string[],
  after: string = "",
  name: CacheName = "results",
): string {
  return `{
    const entry = ${entryOf(key, g, h)};
    if (${name}[entry] === ${key} && ${name}[entry + 1] === ${g} && ${name}[entry + 2] === ${h})
      return ${name}[entry + 3] ${after};
  }`;
}

/** A statement. */
export function store([key, g, h, result]: readonly string[], name: CacheName = "results"): string {
  return `{
    const entry = ${entryOf(key, g, h)};
    ${[key, g, h, result].map((value, i) => `${name}[entry + ${i}] = ${value};`).join(" ")}
  }`;
}

/** What is no edge is negative, and counts as the terminal. */
const nodeIfAny = (word: string): string => `(${word} & ~(${word} >> 31)) >> 1`;

export function cacheKernel(name: CacheName): string {
  return `
    export function ${name}_get(key, g, h) {
      ${returnIfKnown(["key", "g", "h"], "", name)}
      return ${MISSING};
    }

    export function ${name}_put(key, g, h, result) ${store(["key", "g", "h", "result"], name)}

    export function ${name}_purge(count) {
      for (let at = 0; at < 4 * count; at = at + 4) {
        const f = (${name}[at] & ${2 ** EDGE_BITS - 1}) >> 1, g = ${name}[at + 1] >> 1;
        const h = ${nodeIfAny(`${name}[at + 2]`)}, result = ${nodeIfAny(`${name}[at + 3]`)};
        ${name}[at] = ${name}[at] & -(${["f", "g", "h", "result"].map(isLive).join(" & ")});
      }
    }

    // Entry i goes to 2i or 2i + 1, so from the last one down none is lost.
    export function ${name}_spread(count) {
      for (let at = 4 * count - 4; at >= 0; at = at - 4) {
        const key = ${name}[at];
        ${name}[at] = 0;
        if (key !== 0) ${name}_put(key, ${name}[at + 1], ${name}[at + 2], ${name}[at + 3]);
      }
    }`;
}
