import { check, loadModel, replay } from "../../src/index.js";
import { holdsByFixpoints, randomCtl } from "../support/ctl.js";
import { tameModel } from "../support/random-model.js";
import { forEachSeed, scaled } from "../support/random.js";
import { explicitGraph, readFormula } from "../support/reference.js";

const resultOf = async (model, formula, options) =>
  (await check(model, [{ kind: "ctl", formula }], options)).results[0];

test("modalities, alone and mixed with CTL, agree with their definition on both engines", async () => {
  let local = 0;
  await forEachSeed(150, async (random, note) => {
    const { text, atoms } = tameModel(random);
    const model = loadModel(note(text));
    const drawn = randomCtl(
      random,
      atoms.map((atom) => `(${atom})`),
      random.between(1, 4),
      ["P0", "P1", "c", "d", "q"],
    );
    const formula = note(random.pick(["", "", "AG ", "EF "]) + `(${drawn})`);
    const nodes = explicitGraph(model, 150);
    if (!nodes) return;
    const expected = holdsByFixpoints(nodes, readFormula(model, formula, true))
      ? "holds"
      : "violated";
    for (const engine of ["explicit", "symbolic"]) {
      const report = await check(model, [{ kind: "ctl", formula }], { engine });
      const [{ verdict, trace, tree }] = report.results;
      expect(verdict).toBe(expected);
      if (trace) expect(replay(model, report).replays[0].confirmed).toBe(true);
      if (tree) local++;
    }
  });
  expect(local).toBeGreaterThan(scaled(10));
});

const machine = loadModel(`channel coin, tea, coffee; int sold;
  process M { state idle, forTea, forCoffee; init idle; trans
    idle -> forTea { sync coin?; }, idle -> forCoffee { sync coin?; },
    forTea -> idle { sync tea!; effect sold = sold + 1; }, forCoffee -> idle { sync coffee!; }; }
  process User { state s; init s; trans s -> s { sync coin!; }, s -> s { sync tea?; }, s -> s { sync coffee?; }; }
  system async;`);

test("a formula of modalities alone looks no further than it is deep, and has its tree", async () => {
  expect(await resultOf(machine, "[coin] <tea> true")).toMatchObject({
    verdict: "violated",
    states: 4,
    tree: {
      value: false,
      because: [
        {
          step: { channel: "coin", transitions: [{}, { to: "forCoffee" }] },
          formula: "<tea> true",
          value: false,
          because: [],
        },
      ],
    },
  });
});

test.each(["explicit", "symbolic"])(
  "on the %s engine a trace takes the step that a modality names",
  async (engine) => {
    const model = loadModel(`channel c;
    process P { state s, t, u; init s; trans s -> t { sync c!; }, s -> u { sync c!; }; }
    process Q { state s; init s; trans s -> s {}, s -> s { sync c?; }; } system async;`);
    expect(await resultOf(model, "AG [c] P.t", { engine })).toMatchObject({
      verdict: "violated",
      trace: { steps: [{ channel: "c", transitions: [{ to: "u" }, {}] }] },
    });
  },
);

test("it meets the faults that are near enough to matter", async () => {
  expect(await resultOf(machine, "[coin] [tea] 1 / (sold - 1) == 0")).toMatchObject({
    verdict: "fault",
    trace: { steps: [{}, {}] },
  });
});

test.each([
  ["ctl", "<cofee> true", 'there is no channel or process named "cofee"; did you mean "coffee"?'],
  ["ctl", "AG <coin> F M.idle", '"F" needs A or E'],
  ["ltl", "<coin> true", "this is a modality, so this is a CTL formula"],
])("as %s, %s is refused", (kind, formula, message) =>
  expect(check(machine, [{ kind, formula }])).rejects.toThrow(message),
);

test("the search for vacuity keeps the verdict, though it meets a fault", async () => {
  const options = { vacuity: true };
  expect(await resultOf(machine, "[coin] (!M.idle || 1 / sold == 0)", options)).toMatchObject({
    verdict: "holds",
  });
  expect(await resultOf(machine, "[tea] sold == 9", options)).toMatchObject({
    verdict: "holds",
    vacuous: true,
  });
});
