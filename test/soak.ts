// npm run soak -- [MINUTES] [FIRST_SEED]
// Cross-checks random cases on both engines for as long as one likes, and shrinks the first that fails. Every fifth
// seed also compares reduced with full searches, on models too large for the reference.

import { compareEngines } from "./support/both-engines.js";
import { crossCheck, randomCase, shrink } from "./support/cross-check.js";
import { Random } from "./support/random.js";
import { compareVerdicts, randomProblem } from "./support/reduction.js";

process.env.DVE_CHECK_SHARE_AT_ONCE = "1";
const [minutes = 1, firstSeed = 1] = process.argv.slice(2).map(Number);
const tally = {};
const count = (what, amount = 1) => (tally[what] = (tally[what] ?? 0) + amount);

for (let seed = firstSeed; performance.now() < 60_000 * minutes; seed++) {
  process.env.DVE_CHECK_NO_WASM = seed % 7 === 0 ? "1" : "";
  const drawn = randomCase(new Random(seed));
  try {
    count((await crossCheck(drawn)) ?? "too large for the reference");
  } catch (error) {
    const { text, ...rest } = await shrink(drawn);
    console.error(`Seed ${seed} fails. Shrunk:\n${text}\n`, rest);
    throw error;
  }
  process.env.DVE_CHECK_COLLECT_EAGERLY = seed % 11 === 0 ? "1" : "";
  const compared = await compareEngines(drawn).catch((error) => {
    console.error(`The engines differ on seed ${seed}:\n${drawn.text}\n`, {
      ...drawn,
      text: undefined,
    });
    throw error;
  });
  if (compared) count("symbolic against explicit");
  if (seed % 5 !== 0) continue;
  process.env.DVE_CHECK_NO_PRESEARCH = "1";
  const notes = [`Seed ${seed} fails.`];
  const problem = randomProblem(new Random(seed), (note) => (notes.push(note), note));
  const rows = await compareVerdicts({
    ...problem,
    options: { ...problem.options, threads: 1 },
  }).catch((error) => {
    console.error(notes.join("\n"));
    throw error;
  });
  count("reduced against full", rows.length + 1);
}
console.log("No difference:", tally);
