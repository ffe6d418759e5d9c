import { OutOfMemory } from "../../src/host/limits.js";
import { cubeOfCode } from "../../src/symbolic/bdd/codes.js";
import { BddManager } from "../../src/symbolic/bdd/manager.js";
import { FALSE, not, TRUE } from "../../src/symbolic/bdd/node-table.js";
import { MddManager } from "../../src/symbolic/mdd/manager.js";
import { EMPTY } from "../../src/symbolic/mdd/relations.js";
import { ALL, NONE } from "../../src/symbolic/mdd/table.js";
import { forEachSeed, scaled } from "../support/random.js";

// Among them a full mask, a variable of two digits, and one of no bits.
const SHAPES = [
  [3, 4, 2, 3],
  [2, 32, 2],
  [2, 1, 40],
  [2, 2, 2, 2, 2, 2],
];

function managersFor(sizes, options) {
  const bdd = new BddManager({ initialNodes: 4, leastNodesReordered: Infinity, ...options });
  const variables = sizes.map((size) => ({
    size,
    bits: Array.from({ length: Math.ceil(Math.log2(size)) }, () => bdd.addPair()),
  }));
  return { bdd, variables, mdd: new MddManager(bdd, variables) };
}

/** A state is a number, and has the list of its values in `vectors`. */
function setUp(random) {
  const sizes = random.pick(SHAPES);
  const { bdd, mdd, variables } = managersFor(sizes, {
    mostNodesBetweenCollections: random.pick([3, Infinity]),
  });
  const slots = [...sizes.keys()];
  const vectors = sizes.reduce(
    (all, size) => all.flatMap((start) => [...Array(size).keys()].map((v) => [...start, v])),
    [[]],
  );
  const all = [...vectors.keys()];
  const numberOf = (vector) => vector.reduce((high, value, i) => high * sizes[i] + value, 0);
  const bitsOf = (some, shift = 0) => some.flatMap((i) => variables[i].bits.map((b) => b + shift));
  const cubeOf = (state, some = slots, shift = 0) =>
    bdd.all(some.map((i) => cubeOfCode(bdd, bitsOf([i], shift), vectors[state][i])));
  const bddOf = (states) => bdd.any(states.map((state) => cubeOf(state)));

  const events = random.list(1, 5, () => {
    const touched = slots.filter(() => random.chance(0.6));
    const changed = touched.filter(() => random.chance(0.6));
    const rules = random.list(1, 6, () => ({
      tested: touched.filter(() => random.chance(0.5)),
      from: random.pick(all),
      to: random.pick(all),
    }));
    const parts = rules.map(({ tested, from, to }) =>
      bdd.and(cubeOf(from, tested), cubeOf(to, changed, 1)),
    );
    const relationOf = (sources) =>
      mdd.relations.union(
        parts.map((part) => mdd.relations.ofBdd(bdd.and(part, sources), bitsOf(changed))),
      );
    const successors = (state) =>
      rules
        .filter(({ tested, from }) => tested.every((i) => vectors[state][i] === vectors[from][i]))
        .map(({ to }) => numberOf(slots.map((i) => vectors[changed.includes(i) ? to : state][i])));
    const untouched = bdd.cube(bitsOf(slots.filter((i) => !touched.includes(i))));
    const depth = mdd.depthOf(bitsOf(touched));
    return { relation: relationOf(TRUE), depth, successors, relationOf, untouched };
  });
  return {
    bdd,
    mdd,
    all,
    events,
    bddOf,
    successors: (state) => events.flatMap((event) => event.successors(state)),
    some: (share) => all.filter(() => random.chance(share)),
    setOf: (states) => mdd.fromBdd(bddOf(states), 0),
    expectSet: (set, states) => expect(mdd.toBdd(set, 0)).toBe(bddOf(states)),
  };
}

function closure(starts, successors) {
  const reached = new Set(starts);
  for (const state of reached) for (const next of successors(state)) reached.add(next);
  return [...reached];
}

function saturated(random, saturation, states, within) {
  let result = { states, isComplete: false };
  for (let budget = random.pick([1, 1e6]); !result.isComplete; budget *= 2)
    result = saturation.run(result.states, within, 0, budget);
  return result.states;
}

test("union, intersection, difference and size are those of the sets, and equal sets are one node", () =>
  forEachSeed(200, (random) => {
    const { mdd, all, some, setOf, expectSet } = setUp(random);
    for (let round = 0; round < 3; round++) {
      const [a, b] = [0, 0].map(() => some(random.pick([0, 0.1, 0.5, 1])));
      const [f, g] = [setOf(a), setOf(b)];
      expect(mdd.union(f, g)).toBe(setOf([...a, ...b]));
      expect(mdd.intersection(f, g)).toBe(setOf(a.filter((state) => b.includes(state))));
      expectSet(
        mdd.difference(f, g),
        a.filter((state) => !b.includes(state)),
      );
      expect(mdd.measure(f).states).toBe(a.length);
      mdd.collectIfDue();
    }
    expect(mdd.fromBdd(TRUE, 0)).toBe(setOf(all));
  }));

test("a state is counted once for each test that it passes", () =>
  forEachSeed(200, (random) => {
    const { bdd, mdd, all, events, bddOf, some, setOf } = setUp(random);
    const states = some(random.pick([0, 0.1, 0.5, 1]));
    const tests = random.list(0, 6, () =>
      bdd.exists(bddOf(some(random.pick([0, 0.02, 0.3]))), random.pick(events).untouched),
    );
    const passing = tests.map((each) =>
      all.filter((state) => bdd.intersects(each, bddOf([state]))),
    );
    const identities = tests.map((each) => mdd.relations.ofBdd(each));
    expect(mdd.countPassing(setOf(states), identities, 0)).toBe(
      BigInt(passing.flat().filter((state) => states.includes(state)).length),
    );
  }));

test("the image under some relations, and under their transposes, is that of the steps", () =>
  forEachSeed(200, (random) => {
    const { mdd, all, events, successors, some, setOf, expectSet } = setUp(random);
    const { relations } = mdd;
    const [states, others] = [some(0.2), some(0.6)];
    const leadsToOne = (state) => successors(state).some((next) => states.includes(next));
    const forward = relations.sum(events.map(({ relation }) => relation));
    const backward = relations.sum(events.map(({ relation }) => relations.transposed(relation)));
    expectSet(mdd.image(setOf(states), forward, 0), states.flatMap(successors));
    expectSet(mdd.image(setOf(states), backward, 0), all.filter(leadsToOne));
    expectSet(
      mdd.notLeadingTo(setOf(others), forward, setOf(states), 0),
      others.filter((state) => !leadsToOne(state)),
    );
  }));

test("saturation finds what steps reach within a set, however often it is stopped", () =>
  forEachSeed(600, (random) => {
    const { mdd, events, successors, some, setOf, expectSet } = setUp(random);
    const saturation = mdd.saturation(events);
    // Each search meets the cache of those before.
    for (const share of [1, 0.9, 0.7, 1]) {
      const within = [0, ...some(share)];
      const starts = random.list(1, 2, () => random.pick(within));
      expectSet(
        saturated(random, saturation, setOf(starts), share === 1 ? ALL : setOf(within)),
        closure(starts, (state) => successors(state).filter((next) => within.includes(next))),
      );
    }
  }));

test("saturation teaches an event every state before it counts on its steps", () =>
  forEachSeed(300, (random) => {
    const { bdd, mdd, all, events, successors, setOf, expectSet } = setUp(random);
    for (const event of events.filter(() => random.chance(0.7))) {
      let known = FALSE;
      event.relation = EMPTY;
      event.learn = (states, done, depth) => {
        expect(bdd.intersects(mdd.toBdd(done, depth), not(known))).toBe(false);
        known = bdd.keep(bdd.or(known, bdd.exists(mdd.toBdd(states, depth), event.untouched)));
        if (random.chance(0.02)) [known, event.learn] = [TRUE, undefined];
        event.relation = event.relationOf(known);
      };
    }
    const start = random.pick(all);
    const learnt = saturated(random, mdd.saturation(events), setOf([start]), ALL);
    expectSet(learnt, closure([start], successors));
  }));

test("the cyclic steps are steps, and have each one that is on a cycle", async () => {
  let dropped = 0;
  await forEachSeed(300, (random) => {
    const { mdd, events, successors, some, setOf } = setUp(random);
    const states = some(random.pick([0.1, 0.5, 1]));
    const among = (state) => successors(state).filter((next) => states.includes(next));
    const relations = events.map(({ relation }) => relation);
    const parts = mdd.cyclicSteps(relations, setOf(states), 0);
    for (const [i, part] of parts.entries()) {
      expect(mdd.relations.difference(part, relations[i])).toBe(EMPTY);
      for (const state of states) {
        const kept = mdd.image(setOf([state]), part, 0);
        for (const next of events[i].successors(state).filter((each) => states.includes(each))) {
          if (mdd.intersection(kept, setOf([next])) !== NONE) continue;
          expect(closure([next], among)).not.toContain(state);
          dropped++;
        }
      }
    }
  });
  expect(dropped).toBeGreaterThan(scaled(1000));
});

test("a step is on no cycle if only a step that is on none leads back", () => {
  const { bdd, mdd, variables } = managersFor([2, 2]);
  const [[x], [y]] = variables.map(({ bits }) => bits);
  const step = (ones, zeros) =>
    mdd.relations.ofBdd(
      bdd.cube([...ones, ...zeros], (bit) => ones.includes(bit)),
      [x, y],
    );
  // 00, 01, 10, 11: the low bit is reset only with a carry.
  const counting = [
    step([y + 1], [x, y, x + 1]),
    step([y, x + 1], [x, y + 1]),
    step([x, x + 1, y + 1], [y]),
  ];
  const wrapping = [...counting, step([x, y], [x + 1, y + 1])];
  const all = mdd.fromBdd(TRUE, 0);
  expect(mdd.cyclicSteps([...counting, EMPTY], all, 0)).toEqual([EMPTY, EMPTY, EMPTY, EMPTY]);
  expect(mdd.cyclicSteps(wrapping, all, 0)).toEqual(wrapping);
});

test("a set that depends on a bit above its first digit is refused", () => {
  const { bdd, mdd, variables } = managersFor([2, 2]);
  expect(() => mdd.fromBdd(bdd.variable(variables[0].bits[0]), 1)).toThrow("no part of a state");
});

test("a lack of memory harms no diagram", () => {
  let hasRoom = true;
  const sizes = Array(16).fill(2);
  const { bdd, mdd, variables } = managersFor(sizes, { mayTake: () => hasRoom });
  const bitAt = (i) => bdd.variable(variables[i].bits[0]);
  const unlike = [...Array(8).keys()].map((i) => mdd.fromBdd(bdd.xor(bitAt(i), bitAt(i + 8)), 0));
  const allUnlike = () => unlike.reduce((a, b) => mdd.intersection(a, b));
  hasRoom = false;
  expect(allUnlike).toThrow(OutOfMemory);
  hasRoom = true;
  expect(mdd.measure(allUnlike()).states).toBe(2 ** 8);
  expect(mdd.difference(allUnlike(), unlike[0])).toBe(NONE);
});
