import { check, loadModel } from "../../src/index.js";
import { isTrue } from "../../src/model/evaluate.js";
import { tameModel } from "../support/random-model.js";
import { forEachSeed, scaled } from "../support/random.js";
import { explicitGraph, readFormula } from "../support/reference.js";

/** The fewest steps of a fair lasso that avoids some states, by trying every walk. */
function shortestByTrial(nodes, isAvoided, fairness, most) {
  const edgesOf = (i) => (nodes[i].isDeadlock ? [{ to: i, transitions: [] }] : nodes[i].edges);
  const partiesIn = (edges) =>
    edges.flatMap(({ transitions }) =>
      transitions.map((each) => (fairness.includes("-") ? each : each.process)),
    );
  function isFair(loop) {
    const [moved, enabled] = [
      partiesIn(loop.map(({ edge }) => edge)),
      loop.map(({ from }) => partiesIn(edgesOf(from))),
    ];
    return enabled
      .flat()
      .every(
        (party) =>
          moved.includes(party) ||
          (fairness.startsWith("weak") && !enabled.every((some) => some.includes(party))),
      );
  }
  const closes = (walk, here, left) =>
    !isAvoided(nodes[here].state) &&
    (left === 0
      ? walk.some(({ from }, i) => from === here && isFair(walk.slice(i)))
      : edgesOf(here).some((edge) => closes([...walk, { from: here, edge }], edge.to, left - 1)));
  for (let length = 1; length <= most; length++) if (closes([], 0, length)) return length;
  return undefined;
}

test("a shortest fair lasso is as long as the shortest that trying every walk finds", async () => {
  let compared = 0;
  await forEachSeed(150, async (random, note) => {
    const { text, atoms } = tameModel(random);
    const model = loadModel(note(text));
    const nodes = explicitGraph(model, 60);
    if (!nodes) return;
    const fairness = note(
      random.pick(["weak", "strong", "weak-transitions", "strong-transitions"]),
    );
    const [{ trace, shortest }] = (
      await check(model, [{ kind: "ltl", formula: note(`F (${atoms[0]})`) }], {
        fairness,
        shortest: true,
      })
    ).results;
    if (!trace || trace.steps.length > 7) return;
    const { expression } = readFormula(model, `"${atoms[0]}"`);
    expect([trace.steps.length, shortest]).toEqual([
      shortestByTrial(nodes, (state) => isTrue(expression, state), fairness, 7),
      true,
    ]);
    compared++;
  });
  expect(compared).toBeGreaterThan(scaled(15));
});
