// npm run bench:traces -- CASES.jsonl
// How much longer default counterexamples are than the shortest. See docs/internals/benchmarks.md.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { check, loadModel, type CheckOptions } from "../dist/index.js";

const MOST_STATES = 50_000;

const [file] = process.argv.slice(2);
if (!file) {
  console.error("usage: npm run bench:traces -- CASES.jsonl");
  process.exit(2);
}

interface Case {
  readonly id: string;
  readonly states: number;
  readonly exit: number;
  readonly args: readonly string[];
}

async function traceLength({ args }: Case, options: CheckOptions): Promise<number> {
  const {
    positionals: [model],
    values,
  } = parseArgs({
    args: [...args],
    allowPositionals: true,
    options: {
      ltl: { type: "string" },
      fairness: { type: "string" },
      "fair-when": { type: "string", multiple: true },
    },
  });
  const pathOf = (name: string): string => join(dirname(file), "..", name);
  const read = (name: string): string => readFileSync(pathOf(name), "utf8");
  const companion = model.replace(/dve$/, "ltl");
  const { results } = await check(
    loadModel(read(model)),
    values.ltl ? [{ kind: "ltl", formula: values.ltl }] : [],
    {
      ...options,
      definitions: existsSync(pathOf(companion)) ? read(companion) : undefined,
      fairness: values.fairness as CheckOptions["fairness"],
      fairWhen: values["fair-when"],
    },
  );
  return results[0].trace?.states.length ?? NaN;
}

const cases = readFileSync(file, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as Case);
const ratios: [ratio: number, id: string][] = [];
for (const each of cases) {
  if (each.exit !== 1 || each.states > MOST_STATES || each.args.includes("--invariant")) continue;
  ratios.push([
    (await traceLength(each, {})) / (await traceLength(each, { shortest: true })),
    each.id,
  ]);
}
ratios.sort(([a], [b]) => a - b);
const [[median], [worst, id]] = [ratios[ratios.length >> 1], ratios[ratios.length - 1]];
console.log(
  `${ratios.length} violated cases: default over shortest is ${median.toFixed(2)} in the median, and at worst ${worst.toFixed(2)} (${id}).`,
);
