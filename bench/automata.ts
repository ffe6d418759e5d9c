// npm run bench:automata -- PATTERNS.tsv
// The size of our Büchi automata beside the peers' recorded sizes. See docs/internals/benchmarks.md.

import { readFileSync } from "node:fs";
import { translate } from "../dist/index.js";
import { DVE_CHECK, measure, printHead, printRow } from "./measure.js";

const [file] = process.argv.slice(2);
if (!file) {
  console.error("usage: npm run bench:automata -- PATTERNS.tsv");
  process.exit(2);
}

const [, ...rows] = readFileSync(file, "utf8").trim().split("\n");
const totals = new Map<string, number[]>();
const start = performance.now();
for (const [set, formula, ltl3ba, spot] of rows.map((row) => row.split("\t"))) {
  const sizes = [1, Number(ltl3ba), Number(spot), translate(formula).buchi.states];
  for (const key of [set, "~all"])
    totals.set(
      key,
      sizes.map((size, i) => size + (totals.get(key)?.[i] ?? 0)),
    );
}
const seconds = (performance.now() - start) / 1000;

printHead("States of Büchi automata", ["set", "formulas", "LTL3BA", "Spot", "dve-check"]);
for (const key of [...totals.keys()].sort())
  printRow([key.replace("~", ""), ...(totals.get(key) ?? [])]);
console.log(`\nAll ${rows.length} were translated in ${seconds.toFixed(1)} s.`);

const assumptions = Array.from({ length: 10 }, (_, i) => `G F p${i + 1}`).join(" && ");
const response = `(${assumptions}) -> G (q -> F r)`;
const [direct, negated] = [response, `!(${response})`].map((formula) =>
  measure([...DVE_CHECK, "translate", formula, "--json"]).seconds.toFixed(2),
);
console.log(
  `A response under ten fairness assumptions took ${direct} s, and its negation ${negated} s, whole process.`,
);
