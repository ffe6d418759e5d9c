// npm run soak -- [PAIRS] [FIRST_SEED]
// Compares reduced with full searches on random models and formulas, for as long as one likes.

import { Random } from "./support/random.js";
import { compareVerdicts, randomProblem } from "./support/reduction.js";

const [wanted = 100_000, firstSeed = 1] = process.argv.slice(2).map(Number);
const tally = { models: 0, pairs: 0, holds: 0, smaller: 0, otherProperties: 0 };

for (let seed = firstSeed; tally.pairs < wanted; seed++) {
  const notes = [`seed ${seed}`];
  const problem = randomProblem(new Random(seed), (note) => (notes.push(note), note));
  const rows = await compareVerdicts(problem).catch((error) => {
    console.error(notes.join("\n"));
    throw error;
  });
  tally.models++;
  rows.forEach(({ full, reduced, ratio }, i) => {
    if (full.verdict === "unknown" || reduced.verdict === "unknown") return;
    if (problem.properties[i].kind !== "ltl") return void tally.otherProperties++;
    tally.pairs++;
    if (full.verdict === "holds") tally.holds++;
    if (ratio < 1) tally.smaller++;
  });
}
console.log("No difference:", tally);
