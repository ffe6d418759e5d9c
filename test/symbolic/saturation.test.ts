import { BddManager } from "../../src/symbolic/bdd/manager.js";
import { FALSE, TRUE } from "../../src/symbolic/bdd/node-table.js";
import { forEachSeed } from "../support/random.js";

// Three variables of two bits. Bit i of a state is at level 2i.
const BITS = [0, 2, 4, 6, 8, 10];
const STATES = [...Array(64).keys()];
const maskOf = (bits) => bits.reduce((mask, bit) => mask | (1 << (bit / 2)), 0);

function setUp(random) {
  const bdd = new BddManager({
    initialNodes: 4,
    mostNodesBetweenCollections: random.pick([3, Infinity]),
    leastNodesReordered: Infinity,
  });
  BITS.forEach(() => bdd.addPair());
  const cubeOf = (state, bits = BITS, shift = 0) =>
    bdd.cube(
      bits.map((bit) => bit + shift),
      (each) => ((state >> (each >> 1)) & 1) === 1,
    );
  const setOf = (states) => bdd.any(states.map((state) => cubeOf(state)));
  const events = random.list(1, 5, () => {
    const rules = random.list(1, 3, () => ({
      tested: BITS.filter(() => random.chance(0.3)),
      from: random.pick(STATES),
      to: random.pick(STATES),
    }));
    const changed = BITS.filter(() => random.chance(0.3));
    const matrix = rules
      .map(({ tested, from, to }) =>
        bdd.matrices.ofBdd(bdd.and(cubeOf(from, tested), cubeOf(to, changed, 1)), changed),
      )
      .reduce((a, b) => bdd.matrices.union(a, b));
    const successors = (state) =>
      rules
        .filter(({ tested, from }) => ((state ^ from) & maskOf(tested)) === 0)
        .map(({ to }) => (state & ~maskOf(changed)) | (to & maskOf(changed)));
    return { matrix, successors, bitCount: 2, level: Math.min(8, bdd.matrices.level(matrix) & ~3) };
  });
  const successors = (state) => events.flatMap((event) => event.successors(state));
  return { bdd, setOf, events, successors };
}

function closure(starts, successors) {
  const reached = new Set(starts);
  for (const state of reached) for (const next of successors(state)) reached.add(next);
  return [...reached];
}

test("the image under matrices, and under their transposes, is that of the steps", () =>
  forEachSeed(150, (random) => {
    const { bdd, setOf, events, successors } = setUp(random);
    const states = STATES.filter(() => random.chance(0.2));
    const matrices = events.map(({ matrix }) => matrix);
    expect(bdd.imageUnder(matrices)(setOf(states))).toBe(setOf(states.flatMap(successors)));
    const backward = bdd.imageUnder(matrices.map((matrix) => bdd.matrices.transposed(matrix)));
    expect(backward(setOf(states))).toBe(
      setOf(STATES.filter((state) => successors(state).some((next) => states.includes(next)))),
    );
  }));

test("saturation finds what steps reach within a set, however often it is stopped", () =>
  forEachSeed(300, (random) => {
    const { bdd, setOf, events, successors } = setUp(random);
    const saturation = bdd.saturation(events);
    // The second search meets the cache of the first.
    for (const share of [1, 0.7]) {
      const within = STATES.filter(() => random.chance(share));
      const starts = random.list(1, 2, () => random.pick(within));
      const expected = setOf(
        closure(starts, (state) => successors(state).filter((next) => within.includes(next))),
      );
      let result = { states: setOf(starts), isComplete: false };
      for (let budget = random.pick([1, 1e6]); !result.isComplete; budget *= 2)
        result = saturation.run(result.states, setOf(within), budget);
      expect(result.states).toBe(expected);
    }
  }));

test("work within a budget of steps gives nothing if it needs more, and leaves the manager sound", () => {
  const bdd = new BddManager();
  const variables = Array.from({ length: 12 }, () => bdd.variable(bdd.addPair()));
  const parity = () => variables.reduce((sum, each) => bdd.xor(sum, each), FALSE);
  expect(bdd.withinSteps(5, parity)).toBeUndefined();
  const found = bdd.withinSteps(1000, parity);
  expect(bdd.count(found, bdd.all([TRUE, ...variables]))).toBe(2n ** 11n);
});
