// The inner nodes of the tree store, for a batch of states at a time. A column has one word for
// each state; the columns are used as a stack, on which a node replaces its two children.

import type { TableKernel } from "./table-kernel.js";
import type { Extension } from "./state-table.js";

/** Some bits of one word of a state. */
interface Part {
  readonly word: number;
  readonly mask: number;
}

/** Each works on the first `count` of `states`, and of the `pairs` of ids of their halves. */
export interface TreeKernel extends TableKernel {
  /** In the mode `FINDING` it takes one state, and gives -1 if a node is missing. */
  readonly encode: (count: number) => number;
  readonly decode: (count: number) => number;
}

/** `firstHalf` has, for each word of a state, the bits that belong to that half. */
export function treeExtension(firstHalf: Int32Array, batchSize: number): Extension {
  const width = firstHalf.length;
  const encoding: string[] = [];
  /** Backwards. */
  const decoding: string[] = [];
  let columns = 0;

  function visit(parts: readonly Part[], depth: number, mustJoin: boolean = false): void {
    const column = depth * batchSize;
    columns = Math.max(columns, depth + 1);
    if (parts.length <= 1 && !mustJoin) {
      const { word, mask } = parts.at(0) ?? { word: 0, mask: 0 };
      encoding.push(`pushLeaf(count, ${column}, ${word}, ${mask});`);
      decoding.push(`popLeaf(count, ${column}, ${word}, ${mask});`);
      return;
    }
    const half = (parts.length + 1) >> 1;
    visit(parts.slice(0, half), depth);
    visit(parts.slice(half), depth + 1);
    encoding.push(`if (join(count, ${column}) < 0) return -1;`);
    decoding.push(`split(count, ${column});`);
  }

  // Even a half of one word is joined, since small ids are what make the top pairs small.
  [firstHalf, firstHalf.map((mask) => ~mask)].forEach((masks, side) => {
    const parts = Array.from(masks, (mask, word) => ({ word, mask }));
    visit(
      parts.filter(({ mask }) => mask !== 0),
      side,
      true,
    );
  });

  const source = `
    function pushLeaf(count, column, word, mask) {
      for (let i = 0; i < count; i++) columns[column + i] = states[i * ${width} + word] & mask;
    }

    function popLeaf(count, column, word, mask) {
      for (let i = 0; i < count; i++) {
        const at = i * ${width} + word;
        states[at] = states[at] & ~mask | columns[column + i];
      }
    }

    // Neighbours in a batch mostly agree on a subtree, and are then looked up once.
    function join(count, column) {
      let last = -1, lastLeft = ~columns[column], lastRight = 0;
      for (let i = column; i < column + count; i++) {
        const left = columns[i], right = columns[i + ${batchSize}];
        last = last + ((left ^ lastLeft | right ^ lastRight) !== 0);
        batch[2 * last] = lastLeft = left;
        batch[2 * last + 1] = lastRight = right;
        columns[i] = last;
      }
      add(last + 1);
      for (let i = column; i < column + count; i++) columns[i] = ids[columns[i]];
      return columns[column];
    }

    function split(count, column) {
      for (let i = column; i < column + count; i++) {
        const id = columns[i];
        columns[i] = records[2 * id];
        columns[i + ${batchSize}] = records[2 * id + 1];
      }
    }

    export function encode(count) {
      ${encoding.join("\n")}
      for (let i = 0; i < count; i++) {
        pairs[2 * i] = columns[i];
        pairs[2 * i + 1] = columns[i + ${batchSize}];
      }
      return 0;
    }

    export function decode(count) {
      for (let i = 0; i < count; i++) {
        columns[i] = pairs[2 * i];
        columns[i + ${batchSize}] = pairs[2 * i + 1];
      }
      ${decoding.reverse().join("\n")}
    }`;
  const scratch = [
    { name: "states", words: batchSize * width },
    { name: "pairs", words: 2 * batchSize },
    { name: "columns", words: columns * batchSize },
  ];
  return { source, scratch };
}
