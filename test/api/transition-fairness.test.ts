import { check, loadModel, replay } from "../../src/index.js";
import { forEachSeed } from "../support/random.js";

const resultOf = async (model, formula, options) =>
  (await check(model, [{ kind: "ltl", formula }], options)).results[0];

test("fairness to transitions agrees with its encoding as a formula, on both engines", async () => {
  const verdicts = new Set();
  await forEachSeed(60, async (random, note) => {
    // Each transition notes that it was the last one.
    const transitions = random.list(3, 4, (i) => ({
      process: i % 2,
      from: random.pick(["a", "a", "b"]),
      to: random.pick(["a", "b"]),
      guard: random.pick(["1", "1", "x == 0", "x == 1"]),
      effect: `last = ${i + 1}${random.pick(["", ", x = 1 - x", ", x = 1"])}`,
    }));
    const process = (i) =>
      `process P${i} { state a, b; init a; trans ${transitions.filter((each) => each.process === i).map(({ from, to, guard, effect }) => `${from} -> ${to} { guard ${guard}; effect ${effect}; }`)}; }`;
    const model = loadModel(note(`byte x, last; ${process(0)} ${process(1)} system async;`));
    const formula = note(
      `${random.pick(["F", "G F", "F G"])} ${random.pick(["x == 1", "P0.b", "P1.a", "last == 1"])}`,
    );
    for (const [fairness, often] of [
      ["weak-transitions", "F G"],
      ["strong-transitions", "G F"],
    ]) {
      const fair = transitions.map(
        ({ process, from, guard }, i) =>
          `(${often} (P${process}.${from} && ${guard}) -> G F last == ${i + 1})`,
      );
      const { verdict } = await resultOf(model, `${fair.join(" && ")} -> ${formula}`);
      verdicts.add(verdict);
      for (const engine of ["explicit", "symbolic"]) {
        const report = await check(
          model,
          [
            { kind: "ltl", formula },
            { kind: "ctl", formula: `A (${formula})` },
          ],
          { fairness, engine },
        );
        expect(report.results).toMatchObject([{ verdict }, { verdict }]);
        if (verdict === "violated")
          expect(replay(model, report).replays).toMatchObject([
            { confirmed: true },
            { confirmed: true },
          ]);
      }
    }
  });
  expect(verdicts.size).toBe(2);
});

const link = loadModel(`process Link { state idle, sent, done; init idle;
  trans idle -> sent {}, sent -> idle {}, sent -> done {}; } system async;`);

test("the hint names the weakest fairness that rules the lasso out", async () => {
  const { starved, starvedTransitions } = await resultOf(link, "F Link.done");
  expect([starved, starvedTransitions]).toMatchObject([
    undefined,
    [{ from: "sent", to: "done", ruledOutBy: "strong-transitions" }],
  ]);
  expect((await resultOf(link, "F Link.done", { fairness: "strong-transitions" })).verdict).toBe(
    "holds",
  );
});

test("a lasso does not replay under a fairness that rules it out", async () => {
  const report = await check(link, [{ kind: "ltl", formula: "F Link.done" }], {
    fairness: "weak-transitions",
  });
  const stricter = JSON.stringify(report).replace(
    '"fairness":"weak-transitions"',
    '"fairness":"strong-transitions"',
  );
  expect([report, stricter].map((each) => replay(link, each).replays[0].confirmed)).toEqual([
    true,
    false,
  ]);
});
