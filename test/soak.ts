// npm run soak -- [MINUTES] [FIRST_SEED] [WORD]
// Cross-checks random cases of every language, on every engine, for as long as one likes. It stops at the first difference.
// With a word, it makes just the comparisons that have it in their names, for every seed.

import { loadModel } from "../src/index.js";
import * as assumptions from "./support/assumptions.js";
import { compareEngines } from "./support/both-engines.js";
import { crossCheck, randomCase, shrink } from "./support/cross-check.js";
import { compareDveExport, compareSmvExport } from "./support/exports.js";
import { comparePushdown, randomPushdown } from "./support/pushdown.js";
import { sparseModel } from "./support/random-model.js";
import { compareSml, randomSml } from "./support/random-sml.js";
import { randomSmv } from "./support/random-smv.js";
import { Random } from "./support/random.js";
import { compareRefinement } from "./support/refinement.js";
import { compareVerdicts, randomProblem } from "./support/reduction.js";
import { crossCheckSmv } from "./support/smv-cross-check.js";
import { smv } from "./support/smv.js";
import { compareOrbitsOfTypedModel, compareWithoutSymmetry } from "./support/symmetry.js";
import { compareOnTypedModel } from "./support/typed/comparisons.js";

async function againstReference(random, note) {
  const drawn = randomCase(random);
  return crossCheck(drawn).catch(async (error) => {
    note(await shrink(drawn));
    throw error;
  });
}

async function reducedAgainstFull(random, note, draw?) {
  process.env.DVE_CHECK_NO_PRESEARCH = "1";
  const problem = randomProblem(random, note, draw);
  return compareVerdicts({ ...problem, options: { ...problem.options, threads: 1 } });
}

async function withAssumptions(random, note) {
  process.env.DVE_CHECK_NO_PRESEARCH = "1";
  const problem = assumptions.randomProblem(random, note);
  const expected = assumptions.verdictByDefinition(problem);
  for (const engine of expected ? ["explicit", "symbolic"] : []) {
    const { verdict } = await assumptions.resultOf(problem, { engine, threads: 1 });
    if (verdict !== expected) throw new Error(`the ${engine} engine says ${verdict}`);
  }
  return expected;
}

const smvText = (random) => randomSmv(random, { mostStates: 24, faults: random.chance(0.2) });
const OF_SML = [
  { kind: "ctl", formula: "AG EF (x == y)" },
  { kind: "ltl", formula: "G F x -> F y" },
];

function exportOfSml(random, note) {
  // Its flat file can have 10,000 lines, which take minutes if diagrams are collected all the time.
  process.env.DVE_CHECK_COLLECT_EAGERLY = "";
  const model = loadModel(note(randomSml(random).text), { file: "p.sml" });
  return compareSmvExport(model, { properties: OF_SML });
}

/**
 * Each runs for every so many seeds, and gives nothing if its case is too large. No period is a
 * multiple of a switch's below, or the comparison would never run without that switch.
 */
const COMPARISONS = [
  ["DVE against the reference", 1, againstReference],
  ["DVE, symbolic against explicit", 1, (random, note) => compareEngines(note(randomCase(random)))],
  ["typed DVE against its checked tree", 2, compareOnTypedModel],
  ["DVE, reduced against full", 5, reducedAgainstFull],
  [
    "DVE with many processes, reduced against full",
    5,
    (random, note) => reducedAgainstFull(random, note, sparseModel),
  ],
  ["DVE with fairness and events, against the definitions", 3, withAssumptions],
  ["refinement against the subset construction", 3, compareRefinement],
  ["symmetry against all permutations", 5, compareOrbitsOfTypedModel],
  ["symmetry against the full search", 5, compareWithoutSymmetry],
  [
    "SMV against brute force",
    2,
    (random, note) => crossCheckSmv(note(smvText(random)), { usesCone: random.chance(0.3) }),
  ],
  [
    "SMV with early answers, against brute force",
    2,
    (random, note) => {
      process.env.DVE_CHECK_ANSWER_EARLY = "1";
      const options = { usesCone: random.chance(0.3), isEarly: true };
      return crossCheckSmv(note(smvText(random)), options);
    },
  ],
  [
    "DVE with early answers, symbolic against explicit",
    5,
    (random, note) => {
      process.env.DVE_CHECK_ANSWER_EARLY = process.env.DVE_CHECK_COLLECT_EAGERLY = "1";
      return compareEngines(note(randomCase(random)));
    },
  ],
  ["SML against a second implementation", 3, compareSml],
  [
    "pushdown against explicit",
    2,
    (random, note) => comparePushdown(randomPushdown(random), random, note),
  ],
  ["the export of DVE", 3, (random, note) => compareDveExport(note(randomCase(random)))],
  [
    "the export of SMV",
    3,
    (random, note) => compareSmvExport(smv(note(smvText(random))), {}, random.chance(0.8)),
  ],
  ["the export of SML", 13, exportOfSml],
];

// Asking the system would take a sixth of the time, and no case comes near the limit.
const bytes = process.memoryUsage.rss();
process.memoryUsage.rss = () => bytes;

process.env.DVE_CHECK_SHARE_AT_ONCE = "1";
const [minutes = 1, firstSeed = 1] = process.argv.slice(2, 4).map(Number);
const word = process.argv[4];
const tally = {};

for (let seed = firstSeed; performance.now() < 60_000 * minutes; seed++) {
  if (seed % 500 === 0)
    console.log(`Seed ${seed}, after ${Math.round(performance.now() / 1000)} s`);
  process.env.DVE_CHECK_NO_WASM = seed % 7 === 0 ? "1" : "";
  for (const [name, period, compare] of COMPARISONS) {
    if (word ? !name.includes(word) : seed % period !== 0) continue;
    process.env.DVE_CHECK_COLLECT_EAGERLY = seed % 11 === 0 ? "1" : "";
    process.env.DVE_CHECK_ANSWER_EARLY = "";
    const notes = [];
    try {
      const answer = await compare(new Random(seed), (note) => (notes.push(note), note));
      if (answer) tally[name] = (tally[name] ?? 0) + (Array.isArray(answer) ? answer.length : 1);
    } catch (error) {
      console.error(`${name}: seed ${seed} fails.`, ...notes, "\nBefore it:", tally);
      throw error;
    }
  }
}
console.log("No difference:", tally);
