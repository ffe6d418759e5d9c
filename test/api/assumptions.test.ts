// Declared fairness, events and premises, on random models.

import { check, compareReduction, InputError, loadModel } from "../../src/index.js";
import {
  compareWithUnreduced,
  markedModel,
  randomProblem,
  resultOf,
  verdictByDefinition,
} from "../support/assumptions.js";
import { forEachSeed, scaled } from "../support/random.js";
import { onRanks } from "../support/ranks.js";
import { explicitGraph } from "../support/reference.js";
import { withSwitch } from "../support/switches.js";

withSwitch("NO_PRESEARCH");

test("both engines agree with the definitions", async () => {
  const counts = { holds: 0, violated: 0, byFairness: 0 };
  await forEachSeed(400, async (random, note) => {
    const problem = randomProblem(random, note);
    const expected = verdictByDefinition(problem);
    if (!expected) return;
    const variant = random.pick([
      { shortest: true },
      { store: "compact" },
      { vacuity: problem.premises.length < 2 },
    ]);
    for (const more of [{}, { reduction: "none", ...variant }, { engine: "symbolic" }])
      expect([more, (await resultOf(problem, more)).verdict]).toEqual([more, expected]);
    counts[expected]++;
    const unfair = { ...problem, options: { fairness: "none" } };
    if (expected === "holds" && (await resultOf(unfair)).verdict === "violated")
      counts.byFairness++;
  });
  for (const count of Object.values(counts)) expect(count).toBeGreaterThanOrEqual(scaled(12));
});

test("reduction keeps the verdict, and its ample sets pass the self-check", async () => {
  let smaller = 0;
  await forEachSeed(500, async (random, note) => {
    const problem = randomProblem(random, note, { marks: random.pick([0, 0.1]) });
    if (!(await compareWithUnreduced(problem))) return;
    smaller++;
    if (explicitGraph(problem.model, 300) && problem.premises.length < 2)
      await compareReduction(problem.model, [{ kind: "ltl", formula: problem.formula }], {
        selfCheck: true,
      });
  });
  expect(smaller).toBeGreaterThanOrEqual(scaled(15));
});

test("MPI and a bitstate search find what an exact search finds", () =>
  forEachSeed(120, async (random, note) => {
    const problem = randomProblem(random, note, { marks: 0 });
    if (problem.premises.length > 1 || !explicitGraph(problem.model, 500)) return;
    const { verdict } = await resultOf(problem);
    try {
      expect((await onRanks(2, (cluster) => resultOf(problem, { cluster }))).verdict).toBe(verdict);
      expect((await resultOf(problem, { store: "bitstate" })).verdict).toBe(
        verdict === "holds" ? "unknown" : verdict,
      );
    } catch (error) {
      if (!(error instanceof InputError && /liveness under fairness/.test(error.message)))
        throw error;
    }
  }));

test("in CTL, the engines agree, and `A` of a path formula is LTL", () =>
  forEachSeed(150, async (random, note) => {
    const { text, atoms, events } = markedModel(random, { marks: 0.5 });
    const model = loadModel(note(text));
    if (!explicitGraph(model, 500)) return;
    const [p, q] = [0, 0].map(() => `(${random.pick(atoms)})`);
    const path = note(random.pick([`F ${p}`, `G (${p} -> F !${q})`, `(F G ${p} || G F ${q})`]));
    const properties = [
      { kind: "ltl", formula: path },
      { kind: "ctl", formula: `A ${path}` },
      {
        kind: "ctl",
        formula: note(random.pick([`AG EG ${p}`, `EF EG !${p}`, `AG (${p} -> AF ${q})`])),
      },
    ];
    const fairWhen = note(random.chance(0.3) ? [`${events[0]} || ${q}`] : []);
    const [explicit, symbolic] = [
      await check(model, properties, { fairWhen, engine: "explicit" }),
      await check(model, properties, { fairWhen, engine: "symbolic" }),
    ].map(({ results }) => results.map(({ verdict }) => verdict));
    expect(symbolic).toEqual(explicit);
    expect(explicit[1]).toBe(explicit[0]);
  }));

test("the first hint is to strengthen a mark that the model has, and not to force a bystander", async () => {
  const model = loadModel(`bool on, done;
    process Idle { trans leave: { guard not done; } }
    process Light { trans flip: { effect on = not on; } fair finish: { guard on; effect done = true; } }
    system async;`);
  const { results } = await check(
    model,
    [{ kind: "ltl", formula: "G F on && G F !on -> F done" }],
    { shortest: true },
  );
  expect(results[0].ruledOutBy[0]).toMatchObject({
    name: "finish",
    mark: "strong fair",
    isStronger: true,
  });
});

test("a deadlock is not explained by a binding that is not there", async () => {
  const { results } = await check(
    loadModel("set {0..3} s; process P { trans take(x : s): { effect s -= x; } } system async;"),
  );
  expect(
    results[0].blocked[0].transitions.map(({ name, arguments: given }) => [name, given]),
  ).toEqual([["take", undefined]]);
});

describe("with a rendezvous", () => {
  const model = loadModel(`channel c; bool x;
    process P { trans give: { sync c!; } } process Q { trans get: { sync c?; } }
    process R { state a, b; init a; trans a -> b { guard x; } } system async;`);
  const reportOn = (formula, options = {}) => check(model, [{ kind: "ltl", formula }], options);

  test.each(["enabled(P)", "enabled(get)", "taken(P)", "taken(c)", "!enabled(R)"])(
    "%s is always true",
    async (atom) => expect((await reportOn(`G ${atom}`)).results[0].verdict).toBe("holds"),
  );

  test("a condition that is met only by other steps leaves no run", async () => {
    const { results, warnings } = await reportOn("F x", {
      fairWhen: ["(taken(give) && x) || (!taken(give) && !x)"],
    });
    expect([results[0].verdict, warnings.map(({ code }) => code)]).toEqual([
      "holds",
      expect.arrayContaining(["no-fair-run"]),
    ]);
  });

  test("a condition that a hidden step meets is not reduced", async () =>
    expect(
      (await reportOn("G !x", { fairWhen: ["!taken(give)"] })).results[0].whyNotReduced,
    ).toContain("condition of fairness"));
});

test.each(["G (enabled(c) <-> len(c) == 0)", "G !taken(never(1))"])(
  "beside a send by a statement, %s",
  async (formula) => {
    const model = loadModel(`channel {byte} c[1]; process P { trans
    put: { guard len(c) == 0; effect c!1; } wait: {} never(k : 1..0): {} } system async;`);
    expect((await check(model, [{ kind: "ltl", formula }])).results[0].verdict).toBe("holds");
  },
);
