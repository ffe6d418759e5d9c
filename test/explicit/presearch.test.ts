import { check, loadModel } from "../../src/index.js";
import { onRanks } from "../support/ranks.js";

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
