import { OutOfMemory } from "../../src/host/limits.js";
import { BddManager, MOST_VARIABLES } from "../../src/symbolic/bdd/manager.js";
import { FALSE, not, TRUE } from "../../src/symbolic/bdd/node-table.js";
import { forEachSeed } from "../support/random.js";

const range = (length) => [...Array(length).keys()];

function managerWith(pairs, options) {
  const bdds = new BddManager(options);
  for (let i = 0; i < pairs; i++) bdds.addPair();
  return bdds;
}

const NEVER_REORDERS = { leastNodesReordered: Infinity };
const COLLECTS_ALWAYS = { initialNodes: 4, mostNodesBetweenCollections: 0, ...NEVER_REORDERS };
const REORDERS_ALWAYS = { ...COLLECTS_ALWAYS, leastNodesReordered: 0, growthBetweenReorderings: 0 };

// A truth table has a value for each row, and bit v of a row is the value of variable v.
const VARIABLES = range(8);
const ROWS = range(2 ** VARIABLES.length);
const has = (row, variable) => (row & (1 << variable)) !== 0;

/** A row satisfies a function exactly if that is what `pick` gives when it is preferred. */
function tableOf(bdds, f) {
  return ROWS.map((row) => {
    const values = VARIABLES.map((variable) => has(row, variable));
    return bdds.pick(f, values)?.every((value, i) => value === values[i]) ?? false;
  });
}

const dependsOn = (table, variable) =>
  ROWS.some((row) => table[row] !== table[row ^ (1 << variable)]);

/** A random operation on some of the functions, and the truth table that its definition gives. */
function randomOperation(random, bdds, pool) {
  const [[f, F], [g, G], [h, H]] = range(3).map(() => random.pick(pool));
  const some = VARIABLES.filter(() => random.chance(0.3));
  const quantified = (table) =>
    some.reduce((rest, each) => ROWS.map((row) => rest[row] || rest[row ^ (1 << each)]), table);
  const renamed = (row) =>
    some.reduce((to, each) => (to & ~(1 << each)) | (has(row, each ^ 1) << each), row);
  const signs = random.pick(ROWS);
  const both = ROWS.map((row) => F[row] && G[row]);
  return random.oneOf(
    () => [not(f), F.map((value) => !value)],
    () => [bdds.and(f, g), both],
    () => [bdds.or(f, g), ROWS.map((row) => F[row] || G[row])],
    () => [bdds.xor(f, g), ROWS.map((row) => F[row] !== G[row])],
    () => [bdds.xor(f, not(g)), ROWS.map((row) => F[row] === G[row])],
    () => [bdds.ite(f, g, h), ROWS.map((row) => (F[row] ? G[row] : H[row]))],
    () => [bdds.exists(f, bdds.cube(some)), quantified(F)],
    () => [bdds.andExists(f, g, bdds.cube(some)), quantified(both)],
    () => [bdds.rename(f, bdds.cube(some)), ROWS.map((row) => F[renamed(row)])],
    () => [
      bdds.cube(some, (each) => has(signs, each)),
      ROWS.map((row) => some.every((each) => has(row, each) === has(signs, each))),
    ],
    () => {
      const [changed, inputs] = [some.filter((each) => each % 2 === 0 && each < 6), [6]];
      const next = changed.map((each) => each + 1);
      const states = bdds.exists(f, bdds.cube([1, 3, 5, 6, 7]));
      const relation = bdds.exists(
        g,
        bdds.cube([1, 3, 5, 7].filter((each) => !next.includes(each))),
      );
      const [forward, backward] = [changed, next].map((bits) => bdds.cube([...bits, ...inputs]));
      expect(bdds.image(states, relation, forward)).toBe(
        bdds.rename(bdds.andExists(states, relation, forward), bdds.cube(next)),
      );
      expect(bdds.preimage(states, relation, backward)).toBe(
        bdds.andExists(bdds.rename(states, bdds.cube(changed)), relation, backward),
      );
      return [bdds.all([f, g, h]), ROWS.map((row) => both[row] && H[row])];
    },
    () => {
      const restricted = bdds.restrict(f, g);
      expect(bdds.support(restricted).filter((each) => !dependsOn(F, each))).toEqual([]);
      expect(bdds.intersects(f, g)).toBe(both.includes(true));
      return [bdds.and(restricted, g), both];
    },
  );
}

test.each([
  ["by default", {}, 4],
  ["with a collection at every new node", COLLECTS_ALWAYS, 12],
  ["with reordering at every chance", REORDERS_ALWAYS, 12],
])("operations agree with truth tables %s", async (_, options, seeds) => {
  await forEachSeed(seeds, (random) => {
    const bdds = managerWith(VARIABLES.length / 2, options);
    const all = bdds.cube(VARIABLES);
    const fixed = [
      [FALSE, ROWS.map(() => false)],
      [TRUE, ROWS.map(() => true)],
      ...VARIABLES.map((each) => [bdds.variable(each), ROWS.map((row) => has(row, each))]),
    ];
    const mark = bdds.mark();
    const made = [];
    for (let step = 0; step < 150; step++) {
      const pool = [...fixed, ...made, ...made];
      const [f, table] = randomOperation(random, bdds, pool);
      expect(tableOf(bdds, f).join()).toBe(table.join());
      expect(bdds.count(f, all)).toBe(BigInt(table.filter(Boolean).length));
      expect(bdds.support(f)).toEqual(bdds.order.filter((each) => dependsOn(table, each)));
      expect(pool.filter(([g, other]) => (f === g) !== (`${table}` === `${other}`))).toEqual([]);

      if (f > TRUE) made[Math.min(made.length, random.between(0, 11))] = [f, table];
      bdds.release(mark, ...made.map(([each]) => each));
    }
    expect(bdds.order.filter((each, level) => (each ^ 1) !== bdds.order[level ^ 1])).toEqual([]);
    expect(bdds.statistics.reorderings > 50).toBe(options === REORDERS_ALWAYS);
  });
});

function queens(bdds, size) {
  const squares = range(size * size);
  const [rowOf, columnOf] = [(square) => Math.floor(square / size), (square) => square % size];
  const attacks = (a, b) => {
    const [rows, columns] = [rowOf(a) - rowOf(b), columnOf(a) - columnOf(b)];
    return a !== b && (rows === 0 || columns === 0 || Math.abs(rows) === Math.abs(columns));
  };
  const queenOn = (square) =>
    bdds.cube(
      squares.filter((other) => other === square || attacks(square, other)),
      (other) => other === square,
    );
  const mark = bdds.mark();
  let board = TRUE;
  for (const row of range(size)) {
    const choices = range(size).map((column) => queenOn(row * size + column));
    board = bdds.and(
      board,
      choices.reduce((f, g) => bdds.or(f, g)),
    );
    bdds.release(mark, board);
  }
  return bdds.count(board, bdds.cube(squares));
}

test.each([
  [6, 4n],
  [8, 92n],
  [9, 352n],
])("%i queens have %i solutions, while the tables grow and the order changes", (size, count) => {
  const bdds = managerWith(Math.ceil(size ** 2 / 2), {
    initialNodes: 16,
    leastNodesReordered: 200,
  });
  expect(queens(bdds, size)).toBe(count);
  expect(bdds.statistics.reorderings).toBeGreaterThan(0);
});

/** That two words are equal. With one word above the other it has 2^bits nodes in the middle. */
const equalWords = (bdds, bits) =>
  range(bits).reduce(
    (rest, i) => bdds.and(rest, not(bdds.xor(bdds.variable(2 * i), bdds.variable(2 * (bits + i))))),
    TRUE,
  );

test("sifting interleaves two words that are compared", () => {
  const bdds = managerWith(20, NEVER_REORDERS);
  const f = bdds.scope(() => equalWords(bdds, 10));
  expect(bdds.size(f)).toBeGreaterThan(2 ** 11);
  bdds.reorder();
  expect(bdds.size(f)).toBeLessThanOrEqual(30);
  expect(equalWords(bdds, 10)).toBe(f);
});

test("it reorders unasked, where the first order would need 2^40 nodes", () => {
  const bdds = managerWith(80);
  const all = bdds.cube(range(80).map((pair) => 2 * pair));
  expect(bdds.count(equalWords(bdds, 40), all)).toBe(2n ** 40n);
});

test("a collection frees what is released, and nothing else", () => {
  const bdds = managerWith(16, NEVER_REORDERS);
  const f = bdds.scope(() => equalWords(bdds, 8));
  bdds.collect();
  expect(bdds.statistics.nodes).toBe(bdds.size(f) + 1);
});

test.each([40, 1500, 2500])("counts are exact with %i variables", (count) => {
  const bdds = managerWith(count / 2, NEVER_REORDERS);
  const variables = range(count);
  const all = bdds.cube(variables);
  const parity = variables.reduceRight((rest, each) => bdds.xor(bdds.variable(each), rest), FALSE);
  expect(bdds.count(bdds.or(parity, all), all)).toBe(2n ** BigInt(count - 1) + 1n);
  expect(bdds.count(parity, all, bdds.cube(variables.slice(20)))).toBe(2n ** 19n);
  expect(bdds.andExists(not(parity), all, all)).toBe(TRUE);
  expect(bdds.rename(parity, all)).toBe(parity);
  expect(bdds.restrict(parity, all)).toBe(FALSE);
});

test("there is a limit to the variables", () => {
  expect(() => managerWith(MOST_VARIABLES / 2).addPair()).toThrow("too many variables");
});

describe("an operation that is cut short harms no diagram", () => {
  function expectUnharmed(bdds, cut) {
    const f = bdds.scope(() => equalWords(bdds, 6));
    const mark = bdds.mark();
    cut();
    bdds.release(mark);
    expect(equalWords(bdds, 6)).toBe(f);
  }

  test("by a lack of memory", () => {
    const bdds = managerWith(60, { ...NEVER_REORDERS, mayTake: (bytes) => bytes < 2 ** 21 });
    expectUnharmed(bdds, () => expect(() => equalWords(bdds, 30)).toThrow(OutOfMemory));
  });

  test.each([
    ["in the recursion", NEVER_REORDERS, 3],
    ["while sifting", {}, 200],
  ])("by an interruption %s", (_, options, polls) => {
    const poll = () => {
      if (--polls === 0) throw new Error("interrupted");
    };
    const bdds = managerWith(60, { ...options, poll });
    expectUnharmed(bdds, () => expect(() => equalWords(bdds, 30)).toThrow("interrupted"));
  });
});

test("work within a budget of steps gives nothing if it needs more, and leaves the manager sound", () => {
  const bdd = new BddManager();
  const variables = Array.from({ length: 12 }, () => bdd.variable(bdd.addPair()));
  const parity = () => variables.reduce((sum, each) => bdd.xor(sum, each), FALSE);
  expect(bdd.withinSteps(5, parity)).toBeUndefined();
  const found = bdd.withinSteps(1000, parity);
  expect(bdd.count(found, bdd.all([TRUE, ...variables]))).toBe(2n ** 11n);
});
