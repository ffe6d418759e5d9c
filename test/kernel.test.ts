// JavaScript itself says what a kernel means, so each one is run both ways.

import js from "@eslint/js";
import { Linter } from "eslint";
import { readFileSync } from "node:fs";
import { check, loadModel, stats } from "../src/index.js";
import { GrowingArrays } from "../src/kernel/growing-arrays.js";
import { INTRINSICS } from "../src/kernel/intrinsics.js";
import { linearMemory } from "../src/kernel/linear-memory.js";
import { compiledModules, link } from "../src/kernel/link.js";
import { Workspace } from "../src/kernel/workspace.js";
import { forEachSeed } from "./support/random.js";

const LENGTH = 64;
const EDGES = [0, 1, 2, 31, 32, 33, 63, 64, 127, 128, 8191, 65535, 2 ** 30, 2 ** 31 - 1];
const word = (random) =>
  random.oneOf(
    () => random.pick(EDGES),
    () => ~random.pick(EDGES),
    () => random.between(0, 2 ** 32 - 1) | 0,
  );

/** What `f` gives for each list of arguments, and what it leaves in the arrays. */
function run(source, contents, calls, { memory, start = 0, areFixed }) {
  const buffer = memory?.buffer ?? new ArrayBuffer(4 * 3 * LENGTH);
  const arrays = {
    a: new Int32Array(buffer, start, LENGTH),
    b: new Int32Array(buffer, start + 4 * LENGTH, LENGTH),
    half: new Uint16Array(buffer, start + 8 * LENGTH, LENGTH),
  };
  for (const array of Object.values(arrays)) array.set(contents);
  const { f } = link(source, memory, arrays, { outside: (x, y) => (x - 2 * y) | 0 }, areFixed);
  expect(/native code/.test(f.toString())).toBe(memory !== undefined);
  return [calls.map((call) => f(...call) | 0), Object.values(arrays).map((array) => [...array])];
}

const HIGH = 3 * 2 ** 30;
const [small, large] = [linearMemory(4096, false), linearMemory(HIGH + 4096, true)];
const PLACES = [
  { memory: small, areFixed: false },
  { memory: small, start: 64, areFixed: true },
  { memory: large, start: HIGH, areFixed: false },
  { memory: large, start: HIGH, areFixed: true },
];

function expectSameBothWays(random, source) {
  const contents = random.list(LENGTH, LENGTH, () => (random.chance(0.7) ? 7 : word(random)));
  const calls = random.list(8, 8, () => [word(random), word(random)]);
  expect(run(source, contents, calls, random.pick(PLACES))).toEqual(
    run(source, contents, calls, {}),
  );
}

function kernelParts(random) {
  const index = (depth) =>
    random.oneOf(
      () => `${random.between(0, 31)}`,
      () => `${value(depth - 1)} & 31`,
      () => `(${value(depth - 1)} & 15) + ${random.between(0, 15)}`,
      () => `(x & 7) * 2 + 1 + ${random.between(0, 15)}`,
      () => `${test(depth - 1)} ? 3 : (y & 15) + 2`,
    );
  const test = (depth) =>
    depth <= 0 || random.chance(0.6)
      ? `${value(depth - 1)} ${random.pick(["<", "<=", ">", ">=", "===", "!=="])} ${value(depth - 1)}`
      : random.oneOf(
          () => `${test(depth - 1)} ${random.pick(["&&", "||"])} ${test(depth - 1)}`,
          () => `!(${test(depth - 1)})`,
        );
  // Small enough that no chain of them overflows, whatever the precedence.
  const chain = () =>
    random
      .list(2, 4, () => random.pick(["(x & 15)", "(y >> 28)", "3", "~(x & 3)", "-(y & 3)"]))
      .reduce((left, right) => `${left} ${random.pick("+ - * & | ^ >>".split(" "))} ${right}`);
  const value = (depth) => {
    const [left, right] = [() => value(depth - 1), () => value(depth - 1)];
    return depth <= 0
      ? random.pick(["x", "y", "z", `${random.pick(EDGES)}`, `-${random.pick(EDGES.slice(1))}`])
      : random.oneOf(
          () => value(0),
          () => `(${chain()} | 0)`,
          () => `(${left()} ${random.pick("+ - & | ^ << >> >>>".split(" "))} ${right()} | 0)`,
          () => `(${left()} ${random.pick(["/", "%"])} ((${right()} & 255) + 2) | 0)`,
          () => `(${test(depth - 1)} ? ${left()} : ${right()})`,
          () => `((${test(depth - 1)}) + 0)`,
          () => `(z = ${left()})`,
          () => `${random.pick(["a", "b", "half"])}[${index(depth)}]`,
          () => `${random.pick(["imul", "outside", "earlier"])}(${left()}, ${right()})`,
          () => `${random.pick(["trailingZeros", "countOnes"])}(${left()})`,
          () => `(below(${left()}, ${right()} >>> 1) + 0)`,
          () => `scale(${left()}, ${right()} >>> 1)`,
          () => `compareExchange(a, ${index(depth)}, 7, ${left()})`,
          () => `wordsDiffer(a, ${index(depth)}, b, ${index(depth)}, ${random.between(1, 11)})`,
          () => `digest(a, ${index(depth)}, ${4 * random.between(1, 4)}, ${left()})`,
        );
  };
  const statement = (depth, exits = []) => {
    const block = (more = []) =>
      random.list(0, 3, () => statement(depth - 1, [...exits, ...more])).join(" ");
    const i = `i${depth}`;
    return depth <= 0
      ? random.oneOf(
          () => `${random.pick(["x", "y", "z"])} = ${value(2)};`,
          () => `${random.pick(["a", "b", "half"])}[${index(1)}] = ${value(2)};`,
          () => `copyWords(a, ${index(1)}, b, ${index(1)}, ${random.between(1, 11)});`,
          () => `if (${test(1)}) ${random.pick([...exits, ...exits, `return ${value(1)}`])};`,
        )
      : random.oneOf(
          () => statement(0, exits),
          () => `if (${test(2)}) { ${block()} }`,
          () => `if (${test(1)}) { ${block()} } else { ${block()} }`,
          () =>
            `for (let ${i} = 0; ${i} < 3; ${i}++) { z = z + ${i} | 0; ${block(["break", "continue"])} }`,
          () => {
            const [first, step] = [random.between(0, 2), random.pick([1, 2, 40])];
            const cases = random.list(
              1,
              5,
              (k) => `case ${first + k * step}: ${block(["break"])} ${random.pick(["break;", ""])}`,
            );
            return `switch ((${value(1)} & 7) * ${step} + ${first} - ${step}) { ${cases.join(" ")} }`;
          },
        );
  };
  return { value, statement };
}

const kernel = (body) => `
  function earlier(x, y) { return x ^ y >> 3; }
  export function f(x, y) { let z = 5; ${body} }`;

test("expressions mean the same in WebAssembly, at low and high addresses", async () => {
  await forEachSeed(1500, (random, note) =>
    expectSameBothWays(random, note(kernel(`return ${kernelParts(random).value(3)};`))),
  );
});

test("so do statements", async () => {
  await forEachSeed(1000, (random, note) => {
    const { statement } = kernelParts(random);
    const body = random.list(1, 3, () => statement(3)).join("\n");
    expectSameBothWays(random, note(kernel(`${body} return x ^ y ^ z;`)));
  });
});

test("a kernel with an array outside the linear memory runs as JavaScript", () => {
  const a = Int32Array.of(41);
  expect(new Workspace(0).link("export function f() { return a[0] + 1; }", { a }).f()).toBe(42);
});

test("so does one with a function too long for WebAssembly", () => {
  const { f } = link(
    `export function f(x) { ${"x = x + 1;".repeat(20_000)} return x; }`,
    small,
    {},
  );
  expect(f(1)).toBe(20_001);
  expect(f.toString()).not.toMatch(/native code/);
});

test.each([
  ["return w[0];", "w is no array"],
  ["return g(1);", "g is no function"],
  ["let x;", "expected ="],
  ["let x = 2, y = 3; return x || y;", "expected a number, not a condition"],
  ["let x = 2; return (x > 0 && x) + 1;", "expected a number, not a condition"],
  ["let x = 2; const y = x || 3; return -y;", "expected a number, not a condition"],
  ["let x = 2; if ((x > 0) === 1) return 1;", "expected a truth value, not a number"],
  ["let x = 2; const t = x > 0; return t;", "expected a number, not a truth value"],
  ["let x = 2; x = x > 0;", "expected a number, not a truth value"],
  ["let x = 2; switch (x > 0) { case 1: return 1; }", "expected a number, not a truth value"],
  ["let x = 2; return x ? 1 : x > 0;", "expected a number, not a condition"],
  ["let x = 1; { let x = 2; } return x;", "x is declared already"],
  ["const imul = 1;", "imul is declared already"],
  ["{ let x = 2; } return x;", "x is no variable here"],
  ["for (let i = 0; i < 2; i++); return i;", "i is no variable here"],
  ["let x = x;", "x is no variable here"],
  ["const x = 1; x = 2;", "x is a constant"],
  ["const x = 1; x++;", "x is a constant"],
])("%s is refused with its place", (body, cause) => {
  expect(() => link(`export function f() { ${body} }`, small, {})).toThrow(
    new RegExp(`in a kernel, at ".+": ${cause}`),
  );
});

test.each(["", "1"])("arrays may grow while their kernel runs (no WebAssembly: %j)", (avoids) => {
  process.env.DVE_CHECK_NO_WASM = avoids;
  const arrays = new GrowingArrays({ fixed: 1, first: 1, second: 1 });
  delete process.env.DVE_CHECK_NO_WASM;
  const source = `export function f(count) {
    for (let i = 0; i < count; i++) {
      grow(i + 2);
      first[i] = first[i] + i;
      second[i] = second[i] - i;
    }
  }`;
  const grow = (length) => Number(arrays.grow({ first: 700 * length, second: length }));
  arrays.link(source, { grow }).f(50);
  const { first, second } = arrays.views;
  expect([...first]).toEqual(Array.from(first, (_, i) => (i < 50 ? i : 0)));
  expect([...second]).toEqual(Array.from(second, (_, i) => (i < 50 ? 0 - i : 0)));
});

test("the kernels of real searches pass ESLint", async () => {
  const model = loadModel(readFileSync("models/filter-lock.dve", "utf8"));
  for (const store of ["fast", "compact"]) {
    await stats(model, { store, threads: 1 });
    await check(model, [{ kind: "ltl", formula: "G F true || F deadlock" }], { store, threads: 1 });
  }
  await stats(model, { engine: "symbolic" });
  // A module's key is its imports as JSON, and then its source.
  const kernels = [...compiledModules().keys()]
    .map((key) => /^(\{.*?"isShared":\w+\})(.*)$/s.exec(key))
    .filter(([, , source]) => !source.includes("function f("));
  expect(kernels.map(([, , source]) => source).join()).toMatch(
    /function encode.*function filter|function filter.*function encode/s,
  );
  for (const [, imports, source] of kernels) {
    const { arrays, functions } = JSON.parse(imports);
    const names = [...arrays, ...functions, ...INTRINSICS].map(([name]) => [name, "readonly"]);
    const rules = {
      ...js.configs.recommended.rules,
      eqeqeq: 2,
      "no-shadow": [2, { builtinGlobals: true }],
      "no-use-before-define": 2,
    };
    // Generated code declares scratch variables that it may not need, and has constant guards.
    for (const name of [
      "unused-vars",
      "useless-assignment",
      "constant-condition",
      "empty",
      "case-declarations",
    ])
      rules[`no-${name}`] = 0;
    const config = { rules, languageOptions: { globals: Object.fromEntries(names) } };
    expect(new Linter().verify(source, config).map(({ message }) => message)).toEqual([]);
  }
});
