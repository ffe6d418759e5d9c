// The recursive algorithms on sets. The operands of a call have the same depth, and no path skips a
// digit. Each depth has one frame, where the running call gathers the children of its result.

import { returnIfKnown, store, tagOf } from "../bdd/cache-kernel.js";
import { STEPS_LEFT } from "../bdd/node-kernel.js";
import { MOST_VALUES } from "./digits.js";
import { childOf, forEachIn, hasValue, maskOf } from "./node-kernel.js";

type Set = number;

/** Unless a relation is read, the depth only picks the frames, so any lesser one will do. */
export interface OperationKernel {
  readonly union: (f: Set, g: Set, depth: number) => Set;
  readonly intersection: (f: Set, g: Set, depth: number) => Set;
  /**
   * The image of the states, joined to some others; where it adds nothing, no node is made. It skips
   * what agrees with `done`, whose image must be among the others: the cache does not know of `done`.
   */
  readonly image: (states: Set, done: Set, relation: number, others: Set, depth: number) => Set;
  /** Those of the states from which no step of a relation leads to a target. */
  readonly without: (states: Set, relation: number, targets: Set, depth: number) => Set;
}

// The words of a relation. Then come its entries: a value, the value that it leads to, and the relation below.
export const DEPTH = 0;
/** The mask of the values that have an entry. */
export const SOURCES = 1;
/** Where its entries end. */
export const LIMIT = 2;
export const ENTRIES = 3;

const FRAME = `const frame = ${MOST_VALUES} * depth;`;
const ORDERED = "const f = one < other ? one : other, g = one ^ other ^ f;";

/** A statement that puts the children of a node in the frame. */
const unpack = (f: string, mask: string): string => `{
  let at = 2 * ${f};
  ${forEachIn(mask)} {
    at++;
    frames[frame + trailingZeros(rest)] = nodes[at];
  }
}`;

/** A statement that joins the image of `states` to the child for a value. */
const addImage = (states: string, from: string, relation: string, to: string): string => `{
  const part = ${states}, past = ${hasValue("ofDone", from)} ? ${childOf("done", "ofDone", from)} : 0;
  const old = ${hasValue("mask", to)} ? frames[frame + ${to}] : 0;
  const grown = part === past ? old : image(part, past, ${relation}, old, depth + 1);
  if (grown !== old) {
    frames[frame + ${to}] = grown;
    mask = mask | 1 << ${to};
    result = -1;
  }
}`;

/** A statement that takes from the child for a value what leads to the targets' child for another. */
const remove = (from: string, relation: string, to: string): string => `{
  const old = frames[frame + ${from}];
  const left = without(old, ${relation}, ${childOf("targets", "ofTargets", to)}, depth + 1);
  frames[frame + ${from}] = left;
  if (left === 0) mask = mask ^ 1 << ${from};
  if (left !== old) result = -1;
}`;

const FOR_EACH_ENTRY = `for (let entry = relation + ${ENTRIES}; entry < relations[relation + ${LIMIT}]; entry = entry + 3)`;

export const OPERATION_KERNEL: string = `
  function remember(key, g, h, result) {
    ${store(["key", "g", "h", "result"])}
    cells[${STEPS_LEFT}] = cells[${STEPS_LEFT}] - 1;
    if (cells[${STEPS_LEFT}] <= 0) check();
    return result;
  }

  export function union(one, other, depth) {
    ${ORDERED}
    if (f === 0 || f === g) return g;
    const key = ${tagOf("or")} | f, ofF = ${maskOf("f")}, ofG = ${maskOf("g")};
    ${returnIfKnown(["key", "g", "0"])}

    ${FRAME}
    let inF = 2 * f, inG = 2 * g, besidesF = 0, besidesG = 0;
    ${forEachIn("ofF | ofG")} {
      const value = trailingZeros(rest), hasF = ofF >> value & 1, hasG = ofG >> value & 1;
      inF = inF + hasF;
      inG = inG + hasG;
      const a = nodes[inF] & -hasF, b = nodes[inG] & -hasG;
      const child = (hasF & hasG) === 0 || a === b ? a | b : union(a, b, depth + 1);
      frames[frame + value] = child;
      besidesF = besidesF | child ^ a;
      besidesG = besidesG | child ^ b;
    }
    // Often it is one of the operands, which need not be looked up.
    return remember(key, g, 0, besidesF === 0 ? f : besidesG === 0 ? g : make(ofF | ofG, frame));
  }

  export function intersection(one, other, depth) {
    ${ORDERED}
    if (f === 0) return 0;
    if (f === 1 || f === g) return g;
    const key = ${tagOf("and")} | f, ofF = ${maskOf("f")}, ofG = ${maskOf("g")};
    ${returnIfKnown(["key", "g", "0"])}

    ${FRAME}
    let mask = 0, besidesF = ofF & ~ofG, besidesG = ofG & ~ofF;
    ${forEachIn("ofF & ofG")} {
      const value = trailingZeros(rest);
      const a = ${childOf("f", "ofF", "value")}, b = ${childOf("g", "ofG", "value")};
      const child = a === b ? a : intersection(a, b, depth + 1);
      frames[frame + value] = child;
      if (child !== 0) mask = mask | 1 << value;
      besidesF = besidesF | child ^ a;
      besidesG = besidesG | child ^ b;
    }
    return remember(key, g, 0, besidesF === 0 ? f : besidesG === 0 ? g : make(mask, frame));
  }

  // The states are not empty. Relation 1 is the identity.
  export function image(states, done, relation, others, depth) {
    if (relation === 1) return union(states, others, depth);
    const key = ${tagOf("image")} | states, operand = ~relation, sources = ${maskOf("states")};
    const isHere = relations[relation + ${DEPTH}] === depth;
    if (isHere && (sources & relations[relation + ${SOURCES}]) === 0) return others;
    let mask = ${maskOf("others")}, result = others;
    const ofDone = ${maskOf("done")};
    ${returnIfKnown(["key", "others", "operand"])}

    ${FRAME}
    ${unpack("others", "mask")}
    if (isHere) {
      ${FOR_EACH_ENTRY} {
        const from = relations[entry], to = relations[entry + 1];
        if (${hasValue("sources", "from")}) ${addImage(childOf("states", "sources", "from"), "from", "relations[entry + 2]", "to")}
      }
    } else {
      let source = 2 * states;
      ${forEachIn("sources")} {
        const value = trailingZeros(rest);
        source++;
        ${addImage("nodes[source]", "value", "relation", "value")}
      }
    }
    return remember(key, others, operand, result < 0 ? make(mask, frame) : result);
  }

  export function without(states, relation, targets, depth) {
    if (states === 0 || targets === 0) return states;
    if (relation === 1 && states === targets) return 0;
    const key = ${tagOf("without")} | states, operand = ~relation, ofTargets = ${maskOf("targets")};
    const isHere = relation !== 1 && relations[relation + ${DEPTH}] === depth;
    let mask = ${maskOf("states")}, result = states;
    if ((mask & (isHere ? relations[relation + ${SOURCES}] : ofTargets)) === 0) return states;
    ${returnIfKnown(["key", "targets", "operand"])}

    ${FRAME}
    ${unpack("states", "mask")}
    if (isHere) {
      ${FOR_EACH_ENTRY} {
        const from = relations[entry], to = relations[entry + 1];
        if (${hasValue("mask", "from")} && ${hasValue("ofTargets", "to")}) ${remove("from", "relations[entry + 2]", "to")}
      }
    } else {
      ${forEachIn("mask & ofTargets")} {
        const value = trailingZeros(rest);
        ${remove("value", "relation", "value")}
      }
    }
    return remember(key, targets, operand, result < 0 ? make(mask, frame) : result);
  }`;
