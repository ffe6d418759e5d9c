import { jest } from "@jest/globals";
import { NestedDfs } from "../../src/explicit/search/nested-dfs.js";
import { check, loadModel } from "../../src/index.js";
import { onRanks } from "../support/ranks.js";
import { withSwitch } from "../support/switches.js";

// Reduction, and depth-first search, run the clock until it overflows.
const model = loadModel(`byte level;
  process Clock { byte ticks; state s; init s; trans s -> s { effect ticks = ticks + 1; }; }
  process Tank { state open, burst; init open; assert open: level < 4;
    trans open -> open { guard level < 4; effect level = level + 1; }; }
  system async;`);

describe.each([
  [{ kind: "assertions" }],
  [{ kind: "invariant", formula: "level < 4" }],
  [{ kind: "ltl", formula: "G level < 4" }],
])("a shallow bug is not hidden behind a deep fault: %j", (property) => {
  const shallow = { results: [{ verdict: "violated", trace: { steps: [{}, {}, {}, {}] } }] };

  test.each([{}, { reduction: "none" }, { shortest: true }, { store: "bitstate" }])(
    "with %j",
    async (options) => expect(await check(model, [property], options)).toMatchObject(shallow),
  );

  test("on a cluster", async () =>
    expect(await onRanks(2, (cluster) => check(model, [property], { cluster }))).toMatchObject(
      shallow,
    ));
});

describe("a safety formula", () => {
  const counters = (count, top) =>
    loadModel(
      `${Array.from({ length: count }, (_, i) => `process P${i} { int n; state s; init s; trans s -> s { guard n < ${top}; effect n = n + 1; }; }`).join("\n")} system async;`,
    );
  const ltl = (formula) => [{ kind: "ltl", formula }];
  afterEach(() => jest.restoreAllMocks());

  test.each(["G P0->n < 900", "G (P0->n == 899 -> X P0->n < 900)"])(
    "has its deep bug on the first path found at once: %s",
    async (formula) => {
      const { results } = await check(counters(6, 1000), ltl(formula), {
        reduction: "none",
        maxStates: 100_000,
      });
      expect(results[0].verdict).toBe("violated");
    },
  );

  describe("without a pre-search", () => {
    withSwitch("NO_PRESEARCH");

    test.each([
      ["G P0->n < 6", "stubborn", false],
      ["G P0->n < 6", "none", false],
      ["G (P0->n == 2 -> G P0->n > 1)", "none", false],
      ["G (P0->n == 2 -> G P0->n > 1)", "stubborn", true],
      ["F P0->n == 5", "none", true],
    ])(
      "%s with reduction %s needs a search for cycles: %s",
      async (formula, reduction, expected) => {
        const work = jest.spyOn(NestedDfs.prototype, "work");
        expect((await check(counters(2, 5), ltl(formula), { reduction })).results[0].verdict).toBe(
          "holds",
        );
        expect(work.mock.calls.length > 0).toBe(expected);
      },
    );
  });
});
