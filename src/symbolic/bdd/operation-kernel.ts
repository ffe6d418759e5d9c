// The recursive algorithms. Each splits on the top level of its operands, and caches its result.
// FALSE is 0, TRUE is 1, and `f ^ 1` is the negation of `f`.
//
// Making a node may collect garbage. So the roots must reach the operands, and a result that is
// needed after another call is pushed on `partials` meanwhile.

import { returnIfKnown, store, tagOf } from "./cache-kernel.js";
import { high, levelOf, low, PARTIALS, STEPS_LEFT } from "./node-kernel.js";

type Edge = number;

/** `BddManager` says what each does. A cube is a conjunction of variables, and stands for the set of them. */
export interface OperationKernel {
  readonly and: (f: Edge, g: Edge) => Edge;
  readonly xor: (f: Edge, g: Edge) => Edge;
  readonly ite: (f: Edge, g: Edge, h: Edge) => Edge;
  readonly andExists: (f: Edge, g: Edge, cube: Edge) => Edge;
  readonly image: (states: Edge, relation: Edge, cube: Edge) => Edge;
  readonly preimage: (states: Edge, relation: Edge, cube: Edge) => Edge;
  readonly rename: (f: Edge, cube: Edge) => Edge;
  /** 1 or 0. It makes no node. */
  readonly intersects: (f: Edge, g: Edge) => number;
  /** Caches a result, counts a step, and gives the result. */
  readonly remember: (key: number, g: Edge, h: number, result: Edge) => Edge;
}

/** A level has at most one running call, which has pushed no more than this. */
export const PARTIALS_PER_LEVEL = 4;

const push = (f: string): string =>
  `partials[cells[${PARTIALS}]] = ${f}; cells[${PARTIALS}] = cells[${PARTIALS}] + 1;`;
const pop = (count: number): string => `cells[${PARTIALS}] = cells[${PARTIALS}] - ${count};`;
const min = (a: string, b: string): string => `(${a} < ${b} ? ${a} : ${b})`;
const topOf = (f: string, g: string): string => min(levelOf(f), levelOf(g));
/** A statement that takes the variables above a level out of a cube. */
const skipTo = (level: string, cube: string): string =>
  `for (; ${levelOf(cube)} < ${level}; ) ${cube} = ${high(cube, levelOf(cube))};`;

export const OPERATION_KERNEL: string = `
  export function remember(key, g, h, result) {
    ${store(["key", "g", "h", "result"])}
    cells[${STEPS_LEFT}] = cells[${STEPS_LEFT}] - 1;
    if (cells[${STEPS_LEFT}] <= 0) check();
    return result;
  }

  export function and(one, other) {
    const f = ${min("one", "other")}, g = one ^ other ^ f;
    if (f === 0 || f === (g ^ 1)) return 0;
    if (f === 1 || f === g) return g;
    const key = ${tagOf("and")} | f, level = ${topOf("f", "g")};
    ${returnIfKnown(["key", "g", "0"])}

    const f0 = ${low("f", "level")}, f1 = ${high("f", "level")};
    const g0 = ${low("g", "level")}, g1 = ${high("g", "level")};
    const low = f0 === 0 || g0 === 0 ? 0 : and(f0, g0);
    ${push("low")}
    const high = f1 === 0 || g1 === 0 ? 0 : and(f1, g1);
    ${pop(1)}
    // Often it is one of the operands, which need not be looked up.
    return remember(key, g, 0, low === f0 && high === f1 ? f : low === g0 && high === g1 ? g : make(level, low, high));
  }

  export function xor(one, other) {
    const complement = (one ^ other) & 1;
    const f = ${min("one", "other")} & ~1, g = (one ^ other ^ f) & ~1;
    if (f === g) return complement;
    if (f === 0) return g ^ complement;
    const key = ${tagOf("xor")} | f, level = ${topOf("f", "g")};
    ${returnIfKnown(["key", "g", "0"], "^ complement")}

    const low = xor(${low("f", "level")}, ${low("g", "level")});
    ${push("low")}
    const high = xor(${high("f", "level")}, ${high("g", "level")});
    ${pop(1)}
    return remember(key, g, 0, make(level, low, high)) ^ complement;
  }

  export function ite(f, g, h) {
    if (f === 1 || g === h) return g;
    if (f === 0) return h;
    if (g === 1 || g === f) return and(f ^ 1, h ^ 1) ^ 1;
    if (g === 0 || g === (f ^ 1)) return and(f ^ 1, h);
    if (h === 0 || h === f) return and(f, g);
    if (h === 1 || h === (f ^ 1)) return and(f, g ^ 1) ^ 1;
    const key = ${tagOf("ite")} | f, upper = ${topOf("f", "g")}, level = ${min("upper", levelOf("h"))};
    ${returnIfKnown(["key", "g", "h"])}

    const low = ite(${low("f", "level")}, ${low("g", "level")}, ${low("h", "level")});
    ${push("low")}
    const high = ite(${high("f", "level")}, ${high("g", "level")}, ${high("h", "level")});
    ${pop(1)}
    return remember(key, g, h, make(level, low, high));
  }

  // The disjunction of two results, of which the first is on top of the partials and is taken off.
  function either(low, high) {
    ${push("high")}
    const result = and(low ^ 1, high ^ 1) ^ 1;
    ${pop(2)}
    return result;
  }

  // The relational product: the cube's variables are quantified while the conjunction is made.
  export function andExists(one, other, cube) {
    const f = one === other ? 1 : ${min("one", "other")}, g = one < other ? other : one;
    if (f === 0 || f === (g ^ 1) || g === 0) return 0;
    if (g === 1) return 1;
    const key = ${tagOf("andExists")} | f, level = ${topOf("f", "g")};
    ${skipTo("level", "cube")}
    if (cube === 1) return and(f, g);
    ${returnIfKnown(["key", "g", "cube"])}

    const isQuantified = ${levelOf("cube")} === level;
    const f0 = ${low("f", "level")}, f1 = ${high("f", "level")};
    const g0 = ${low("g", "level")}, g1 = ${high("g", "level")};
    const low = f0 === 0 || g0 === 0 ? 0 : andExists(f0, g0, cube);
    if (isQuantified && (low === 1 || low === f1 || low === g1)) return remember(key, g, cube, low);
    ${push("low")}
    const high = f1 === 0 || g1 === 0 ? 0 : andExists(f1, g1, cube);
    if (isQuantified) return remember(key, g, cube, either(low, high));
    ${pop(1)}
    return remember(key, g, cube, low === f0 && high === f1 ? f : low === g0 && high === g1 ? g : make(level, low, high));
  }

  // The same, and then each second variable of a pair becomes the first, which must be in the cube.
  export function image(states, relation, cube) {
    if (states === 0 || relation === 0) return 0;
    if (states === 1 && relation === 1) return 1;
    const key = ${tagOf("image")} | states, level = ${topOf("states", "relation")}, first = level & ~1;
    ${skipTo("first", "cube")}
    if (cube === 1) return and(states, relation);
    ${returnIfKnown(["key", "relation", "cube"])}

    const low = image(${low("states", "level")}, ${low("relation", "level")}, cube);
    ${push("low")}
    const high = image(${high("states", "level")}, ${high("relation", "level")}, cube);
    if (${levelOf("cube")} === level) return remember(key, relation, cube, either(low, high));
    ${pop(1)}
    return remember(key, relation, cube, make(first, low, high));
  }

  // The relational product, after each variable of the states has become the second of its pair if the cube has that.
  export function preimage(states, relation, cube) {
    if (states === 0 || relation === 0) return 0;
    if (states === 1 && relation === 1) return 1;
    const key = ${tagOf("preimage")} | states, own = ${levelOf("states")}, top = ${topOf("states", "relation")};
    ${skipTo("top", "cube")}
    if (cube === 1) return and(states, relation);
    ${returnIfKnown(["key", "relation", "cube"])}

    const renamed = ${levelOf("cube")} === own + 1 ? own + 1 : own;
    const level = ${min("renamed", levelOf("relation"))};
    const isQuantified = ${levelOf("cube")} === level, splits = level === renamed;
    const low = preimage(splits ? ${low("states", "own")} : states, ${low("relation", "level")}, cube);
    if (isQuantified && low === 1) return remember(key, relation, cube, 1);
    ${push("low")}
    const high = preimage(splits ? ${high("states", "own")} : states, ${high("relation", "level")}, cube);
    if (isQuantified) return remember(key, relation, cube, either(low, high));
    ${pop(1)}
    return remember(key, relation, cube, make(level, low, high));
  }

  export function rename(signed, cube) {
    if (signed <= 1) return signed;
    const complement = signed & 1, f = signed ^ complement;
    const key = ${tagOf("rename")} | f, level = ${levelOf("f")};
    ${skipTo("level", "cube")}
    if (cube === 1) return signed;
    ${returnIfKnown(["key", "cube", "0"], "^ complement")}

    const low = rename(${low("f", "level")}, cube);
    ${push("low")}
    const high = rename(${high("f", "level")}, cube);
    ${push("high")}
    const renamed = ${levelOf("cube")} === level ? level ^ 1 : level;
    const isOnTop = renamed < ${topOf("low", "high")};
    const node = isOnTop ? make(renamed, low, high) : make(renamed, 0, 1);
    ${push("node")}
    const result = isOnTop ? node : ite(node, high, low);
    ${pop(3)}
    return remember(key, cube, 0, result) ^ complement;
  }

  export function intersects(one, other) {
    const f = ${min("one", "other")}, g = one ^ other ^ f;
    if (f === 0 || f === (g ^ 1)) return 0;
    if (f === 1 || f === g) return 1;
    const key = ${tagOf("intersects")} | f, level = ${topOf("f", "g")};
    ${returnIfKnown(["key", "g", "0"])}

    if (intersects(${low("f", "level")}, ${low("g", "level")})) return remember(key, g, 0, 1);
    return remember(key, g, 0, intersects(${high("f", "level")}, ${high("g", "level")}));
  }`;
