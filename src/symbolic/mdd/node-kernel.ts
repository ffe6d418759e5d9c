// The kernel's part of the table: making nodes, finding the live ones, and freeing the rest.
//
// A node is a mask of the values that have a child, and then those children. It takes whole blocks
// of four words, and its number is that of the first. `slots` is as in `bdd/node-kernel.ts`, and
// so are the `cells`, which count blocks here.

import { END, isLive, NODE_BITS, SIZE } from "../bdd/node-kernel.js";
import { MOST_VALUES } from "./digits.js";

export const MOST_BLOCKS = 1 + MOST_VALUES / 4;

export interface NodeKernel {
  /** Of the children for the values of a mask, which are in `frames` from some place on. None is empty. */
  readonly make: (mask: number, frame: number) => number;
  /** Sets the bits of `live` for the nodes of a diagram. */
  readonly mark: (f: number) => number;
  /** Frees the nodes that are not live, and enters the others in the empty slots. */
  readonly sweep: () => number;
}

// Each of these writes an expression, or the head of a loop. Its arguments are names.

export const maskOf = (f: string): string => `nodes[2 * ${f}]`;
export const hasValue = (mask: string, value: string): string => `(${mask} >> ${value} & 1) !== 0`;
/** For a value that the node's mask has. */
export const childOf = (f: string, mask: string, value: string): string =>
  `nodes[2 * ${f} + countOnes(${mask} & ~(-1 << ${value})) + 1]`;
/** The lowest bit of `rest` is each value in turn. */
export const forEachIn = (mask: string): string =>
  `for (let rest = ${mask}; rest !== 0; rest = rest & (rest - 1 | 0))`;

const blocksFor = (mask: string): string => `(countOnes(${mask}) >> 2) + 1`;
const mixed = (hash: string, word: string): string =>
  `imul(${hash} ^ ${hash} >>> 15 ^ ${word}, 0x9e3779b1)`;

export const NODE_KERNEL: string = `
  // There is a free list for each size. A free node has a mask for its size, and its first child is the next.
  function free(node, blocks) {
    nodes[4 * node] = blocks === ${MOST_BLOCKS} ? -1 : ~(-1 << 4 * blocks - 4);
    nodes[4 * node + 1] = firstFree[blocks];
    firstFree[blocks] = node;
  }

  // 0, if there is no room.
  function allocate(blocks) {
    for (let size = blocks; size <= ${MOST_BLOCKS}; size++) {
      const node = firstFree[size];
      if (node === 0) continue;
      firstFree[size] = nodes[4 * node + 1];
      if (size > blocks) free(node + blocks, size - blocks);
      return node;
    }
    const end = cells[${END}];
    if (end + blocks > 1 << cells[${NODE_BITS}]) return 0;
    cells[${END}] = end + blocks;
    return end;
  }

  export function make(mask, frame) {
    if (mask === 0) return 0;
    let hash = imul(mask, 0x85ebca6b);
    ${forEachIn("mask")} hash = ${mixed("hash", "frames[frame + trailingZeros(rest)]")};
    const bits = cells[${NODE_BITS}], tag = hash << bits;
    let slot = hash >>> 31 - bits;
    for (; slots[slot] !== 0; slot = slot + 1 & (2 << bits) - 1) {
      // The tag cancels if it is right.
      const node = slots[slot] ^ tag;
      if (node >>> bits !== 0) continue;
      let at = 4 * node, difference = nodes[at] ^ mask;
      if (difference !== 0) continue;
      ${forEachIn("mask")} {
        at++;
        difference = difference | nodes[at] ^ frames[frame + trailingZeros(rest)];
      }
      if (difference === 0) return 2 * node;
    }
    const blocks = ${blocksFor("mask")}, fresh = allocate(blocks);
    if (fresh === 0) {
      whenFull();
      return make(mask, frame);
    }
    cells[${SIZE}] = cells[${SIZE}] + blocks;
    let word = 4 * fresh;
    nodes[word] = mask;
    ${forEachIn("mask")} {
      word++;
      nodes[word] = frames[frame + trailingZeros(rest)];
    }
    slots[slot] = fresh | tag;
    return 2 * fresh;
  }

  export function mark(f) {
    const node = f >> 1;
    if (${isLive("node")} !== 0) return 0;
    live[node >> 5] = live[node >> 5] | 1 << node;
    for (let i = countOnes(${maskOf("f")}); i > 0; i = i - 1) mark(nodes[4 * node + i]);
  }

  // Neighbours are joined, so that the room of narrow nodes can serve wide ones.
  function freeAll(start, end) {
    for (; end - start > ${MOST_BLOCKS}; start = start + ${MOST_BLOCKS}) free(start, ${MOST_BLOCKS});
    if (end > start) free(start, end - start);
  }

  export function sweep() {
    const bits = cells[${NODE_BITS}];
    let gap = 1;
    cells[${SIZE}] = 1;
    for (let node = 1; node < cells[${END}]; ) {
      const mask = nodes[4 * node], blocks = ${blocksFor("mask")};
      if (${isLive("node")} !== 0) {
        let hash = imul(mask, 0x85ebca6b);
        for (let i = 1; i <= countOnes(mask); i++) hash = ${mixed("hash", "nodes[4 * node + i]")};
        let slot = hash >>> 31 - bits;
        for (; slots[slot] !== 0; ) slot = slot + 1 & (2 << bits) - 1;
        slots[slot] = node | hash << bits;
        cells[${SIZE}] = cells[${SIZE}] + blocks;
        freeAll(gap, node);
        gap = node + blocks;
      }
      node = node + blocks;
    }
    cells[${END}] = gap;
  }`;
