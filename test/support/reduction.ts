import { forEachSeed } from "./random.js";
import { check, compareReduction, loadModel } from "../../src/index.js";
import { randomFormula } from "./random-formula.js";
import { chainModel, tameModel } from "./random-model.js";

const protocol = (random) =>
  random.chance(0.1)
    ? chainModel(random, random.between(2, 600))
    : tameModel(random, { faults: random.chance(0.25) });

/** A random model of a few thousand states at most, with a property of each kind. */
export function randomProblem(random, note, draw = protocol) {
  const { text, atoms } = draw(random);
  const formula = () =>
    note(randomFormula(random, atoms, random.between(1, 4), { next: random.chance(0.1) }));
  return {
    model: loadModel(note(text), { overflow: random.pick(["error", "error", "error", "wrap"]) }),
    properties: [
      { kind: "ltl", formula: formula() },
      { kind: "ltl", formula: formula() },
      {
        kind: "ltl",
        formula: note(`${random.pick(["G !", "F ", "G F ", "F G "])}(${atoms.join(" && ")})`),
      },
      { kind: "invariant", formula: `!(${atoms.join(" && ")})` },
      { kind: "deadlock" },
    ],
    options: {
      reduction: random.chance(0.85) ? "stubborn" : "process",
      deadVariables: random.chance(0.5),
      maxStates: 5000,
    },
  };
}

/** Throws where the reduced search and the full one disagree. Gives the rows. */
export async function compareVerdicts({ model, properties, options }) {
  const { rows } = await compareReduction(model, properties, options);
  const [full, reduced] = await Promise.all(
    ["none", options.reduction].map(
      async (reduction) =>
        (
          await check(model, [], {
            ...options,
            reduction,
            deadVariables: reduction !== "none" && options.deadVariables,
          })
        ).results[0].verdict,
    ),
  );
  if (![full, reduced].includes("unknown") && (full === "holds") !== (reduced === "holds")) {
    throw new Error(`the reduced safety check disagrees: ${reduced}, not ${full}`);
  }
  return rows;
}

/** Gives the number of properties that hold, and whose search is reduced. */
export async function differential(count) {
  let smaller = 0;
  await forEachSeed(count, async (random, note) => {
    const rows = await compareVerdicts(randomProblem(random, note));
    smaller += rows.filter(({ ratio, full }) => ratio < 1 && full.verdict === "holds").length;
  });
  return smaller;
}
