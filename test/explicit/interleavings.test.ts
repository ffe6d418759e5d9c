import { isDeepStrictEqual } from "node:util";
import { check, loadModel, stats } from "../../src/index.js";
import { randomFormula } from "../support/random-formula.js";
import { chainModel, graphModel } from "../support/random-model.js";
import { Random, seeds } from "../support/random.js";
import { withScheduler } from "../support/scheduler/scheduler.js";

const ltl = (formula) => [{ kind: "ltl", formula }];

/** Each kind of search, on a tiny model. */
const SEARCHES = {
  "reduced nested DFS"(random) {
    const { text, atoms } = chainModel(random, random.between(2, 12));
    const formula = random.pick([
      `G !(${atoms[0]})`,
      `G (x == 0 -> F G ${atoms[1]})`,
      randomFormula(random, atoms, 2, { next: false }),
    ]);
    return { text, properties: ltl(formula), options: {} };
  },
  "nested DFS with an inner search"(random) {
    const { text, atoms } = graphModel(random, random.between(3, 9));
    return { text, properties: ltl(`F G !${atoms[0]}`), options: { reduction: "none" } };
  },
  "reduced breadth-first search"(random) {
    const { text, atoms } = chainModel(random, random.between(2, 8));
    const formula = random.pick([atoms[1], "x >= 0"]);
    return { text, properties: [{ kind: "invariant", formula }], options: {} };
  },
  // Wide enough that threads divide a level, and states wide enough to be compressed.
  counting(random) {
    const steps = random.list(258, 300, (i) => `s -> t { effect x = ${i}; }`);
    const text = `int x, wide[3] = {-30000, 30000};
      process P { state s, t, u, v; init s; trans ${steps},
        t -> u { effect x = x % 5; }, u -> v { effect x = 12 / x; }; } system async;`;
    return { text, options: { reduction: "none" } };
  },
};

function runOf(search, seed) {
  const random = new Random(seed);
  const { options, ...problem } = SEARCHES[search](random);
  return {
    ...problem,
    seed,
    options: {
      ...options,
      threads: random.pick([2, 2, 3]),
      store: random.pick(["fast", "compact"]),
    },
    environment: {
      DVE_CHECK_SHARE_AT_ONCE: random.chance(0.85) ? "1" : "",
      DVE_CHECK_NO_PRESEARCH: "1",
    },
  };
}

/** The first run that differs from a full search on one thread, in what may not depend on threads. */
async function firstDifference(defect, search, count) {
  return withScheduler(defect, async (schedule) => {
    for (const seed of seeds(count)) {
      const run = runOf(search, seed);
      const [model, alone] = [loadModel(run.text), { threads: 1, reduction: "none" }];
      const [outcome, right] = await Promise.all([
        schedule(run),
        run.properties
          ? check(model, run.properties, alone).then(({ results }) => results[0])
          : stats(model, alone),
      ]);
      const isWhole = run.options.reduction === "none" && !right.trace;
      const fields = ["error", "verdict", "deadlocks", "faults", "levelWidths"].concat(
        isWhole ? ["states", "transitions"] : [],
      );
      const [got, wanted] = [outcome, right].map((each) =>
        Object.fromEntries(fields.map((field) => [field, JSON.stringify(each[field])])),
      );
      if (!isDeepStrictEqual(got, wanted)) return { run, got, wanted };
    }
    return undefined;
  });
}

test.each([
  ["reduced nested DFS", 150],
  ["nested DFS with an inner search", 200],
  ["reduced breadth-first search", 30],
  ["counting", 10],
])("%s ends, and is right, wherever threads switch", async (search, count) => {
  expect(await firstDifference({}, search, count)).toBeUndefined();
});

test("a seed gives one interleaving, with many switches", async () => {
  const run = runOf("reduced nested DFS", 1);
  const [first, second] = await withScheduler({}, async (schedule) => [
    await schedule(run),
    await schedule(run),
  ]);
  expect(second).toEqual(first);
  expect(first.switches).toBeGreaterThan(10);
});

describe("the scheduler finds a planted race", () => {
  test("an ample set is taken for the whole, after another thread's decision", async () => {
    const edit = [
      "if (!this.beginReducing(id, count) && this.decide(id, FULL) === FULL)",
      `if (this.beginReducing(id, count)) {
         const kept = this.lists.region.words[this.stack.items[0]];
         if (this.decisionOf(id) === FULL) return this.intern(kept);
       } else if (this.decide(id, FULL) === FULL)`,
    ];
    const found = await firstDifference({ edit }, "reduced nested DFS", 2000);

    expect(found).toMatchObject({ got: { verdict: '"holds"' } });
  });

  test.each([
    [
      "two threads take one slot of the table",
      "compareExchange",
      "nested DFS with an inner search",
    ],
    ["two threads colour one word", "or", "nested DFS with an inner search"],
    ["two threads take one part of a level", "add", "counting"],
  ])("%s", async (_, torn, search) => {
    const { got, wanted } = await firstDifference({ torn }, search, 2000);
    expect(got.error).toBeUndefined();
    expect(got).not.toEqual(wanted);
  });
});
