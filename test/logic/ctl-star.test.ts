import { check, loadModel, replay } from "../../src/index.js";
import { holdsByFixpoints, randomCtl } from "../support/ctl.js";
import { randomFormula } from "../support/random-formula.js";
import { graphModel, tameModel } from "../support/random-model.js";
import { forEachSeed } from "../support/random.js";
import { explicitGraph, holdsByTableau, readFormula } from "../support/reference.js";

const ENGINES = ["explicit", "symbolic"];

/** Every trace must replay. */
async function verdictOf(model, kind, formula, options) {
  const report = await check(model, [{ kind, formula }], options);
  const [{ verdict, trace }] = report.results;
  if (trace) expect(replay(model, report).replays[0].confirmed).toBe(true);
  return verdict;
}

function drawModel(random, note) {
  const { text, atoms } = random.chance(0.5)
    ? tameModel(random)
    : graphModel(random, random.between(2, 8));
  const model = loadModel(note(text));
  return {
    model,
    nodes: explicitGraph(model, 80),
    atoms: [...atoms, "P0.s1"].map((atom) => `(${atom})`),
  };
}

test("A before an LTL formula is that formula, with and without fairness", () =>
  forEachSeed(70, async (random, note) => {
    const { model, nodes, atoms } = drawModel(random, note);
    const formula = note(
      randomFormula(random, atoms, random.between(2, 4), { past: random.chance(0.3) }),
    );
    const options = note(
      random.pick([{}, {}, { fairness: "weak" }, { fairness: "strong" }, { fairWhen: [atoms[0]] }]),
    );
    if (!nodes) return;
    const expected = await verdictOf(model, "ltl", formula, options);
    for (const engine of ENGINES)
      expect(await verdictOf(model, "ctl", `A (${formula})`, { ...options, engine })).toBe(
        expected,
      );
  }));

test("CTL gives the same when each of its operators goes through an automaton", () =>
  forEachSeed(70, async (random, note) => {
    const { model, nodes, atoms } = drawModel(random, note);
    const plain = randomCtl(random, atoms, random.between(2, 4));
    const hidden = note(plain.replace(/\b([AE])([XFG]) /g, "$1 X Y $2 "));
    const fairness = random.pick([undefined, "weak", "strong"]);
    if (!nodes) return;
    const processes = fairness ? [0, 1, 2, 3] : [];
    const expected = holdsByFixpoints(nodes, readFormula(model, plain, true), {
      fairness,
      processes,
    });
    for (const engine of ENGINES)
      expect(await verdictOf(model, "ctl", hidden, { fairness, engine })).toBe(
        expected ? "holds" : "violated",
      );
  }));

test("nested quantifiers agree with labelling each state by the tableau", () =>
  forEachSeed(50, async (random, note) => {
    const size = random.between(2, 7);
    const { text, atoms } = graphModel(random, size);
    const path = (names) => randomFormula(random, names, random.between(1, 3));
    const [inner, outer] = [path([...atoms, "P0.s1"]), path([...atoms, "nested", "nested"])];
    const holdsAt = (start, formula) => {
      const model = loadModel(text.replace("init s0", `init s${start}`));
      return holdsByTableau(explicitGraph(model), readFormula(model, formula));
    };
    const where = [...Array(size).keys()]
      .filter((start) => !holdsAt(start, `!(${inner})`))
      .map((start) => `P0.s${start}`);
    const expected = holdsAt(
      0,
      outer.replaceAll("nested", `(${["false", ...where].join(" || ")})`),
    );
    const formula = note(`A (${outer.replaceAll("nested", `E (${inner})`)})`);
    for (const engine of ENGINES)
      expect(await verdictOf(loadModel(note(text)), "ctl", formula, { engine })).toBe(
        expected ? "holds" : "violated",
      );
  }));

const abc = loadModel(
  "byte a, b, c, A[2], E; process P { state s; init s; trans s -> s { effect a = 1 - a; }; } system async;",
);

test.each([
  ["E (G F a)", "E (G F a)"],
  ["AF G a", "A (F G a)"],
  ["A[G F a]", "A (G F a)"],
  ["A (a)", "A (a)"],
  ["E (a && b U c)", "E[(a && b) U c]"],
  ["E (a U b && G c)", "E ((a U b) && G c)"],
  ["E[a && b U G c]", "E ((a && b) U (G c))"],
  ["E (G (a && EX b))", "EG (a && EX b)"],
  ["AG (A[E] == 0)", "AG (A[E] == 0)"],
])("%s is read as %s", async (formula, read) => {
  expect((await check(abc, [{ kind: "ctl", formula }])).results[0].property).toBe(read);
});

test("SMV has CTL* too, in which a run that ends is no path", async () => {
  const model = loadModel(
    `MODULE main VAR x : 0..3; INIT x = 0 TRANS case x = 0 : next(x) in {0, 1, 3}; x = 1 : next(x) = 2; x = 2 : next(x) = 2; TRUE : FALSE; esac`,
    { file: "settles.smv" },
  );
  const verdicts = [];
  for (const formula of [
    "A (F G x != 1)",
    "AF AG x != 1",
    "E (F x = 3 | G F x = 1)",
    "E (X x = 1 & F G AX x = 2)",
    "AG E (F G x = 2)",
  ])
    verdicts.push(await verdictOf(model, "ctl", formula));
  expect(verdicts).toEqual(["holds", "violated", "violated", "holds", "holds"]);
  await expect(check(model, [{ kind: "ctl", formula: "A (F G [0,2] x = 1)" }])).rejects.toThrow(
    "takes no bounds",
  );
});

test.each([
  ["A [P.s || false U false U false]", ["operator-mix"]],
  ["A [P.s || false U (false U false)]", []],
  ["A (P.s && P.s U P.s)", ["operator-mix"]],
])("%s warns where brackets could change what is loosest: %j", async (formula, codes) => {
  const model = loadModel("process P { state s; init s; trans s -> s {}; } system async;");
  const { warnings } = await check(model, [{ kind: "ctl", formula }]);
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});
