// The Prolog export, run by SWI-Prolog as it is.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { check, exportModel, loadModel, stats } from "../../src/index.js";
import { scratchFiles } from "../support/command.js";
import { randomSmv } from "../support/random-smv.js";
import { forEachSeed } from "../support/random.js";
import { smv } from "../support/smv.js";

const PAPERS = "../shared/smv/models/papers";
const scratch = scratchFiles();
const open = (file) => loadModel(readFileSync(file, "utf8"), { file });

async function compare(model, options = {}) {
  const { text } = await exportModel(model, "clpb", options);
  const { status, stdout, stderr } = spawnSync("swipl", [scratch("model.pl", text)], {
    encoding: "utf8",
    env: { ...process.env, LANG: "C.UTF-8" },
  });
  const { properties, ...others } = options;
  const expected = (await check(model, properties, others)).results
    .filter(({ kind }) => kind === "ctl" || kind === "invariant")
    .map(({ verdict, property, name }) => `${verdict}: ${property}${name ? ` (${name})` : ""}\n`);
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: `states: ${(await stats(model)).states}\n${expected.join("")}`,
    stderr: "",
  });
}

test(
  "200 random models",
  () => forEachSeed(200, (random, note) => compare(smv(note(randomSmv(random))))),
  400_000,
);

(existsSync(PAPERS) ? test : test.skip)("the models of the papers in the old dialect", async () => {
  const old = readdirSync(PAPERS).filter(
    (name) => !/module main\s*\(/i.test(readFileSync(`${PAPERS}/${name}`, "utf8")),
  );
  expect(old).toContain("abp.smv");
  for (const name of old) await compare(open(`${PAPERS}/${name}`));
});

test("DVE, where a deadlock repeats, and SML with fairness", async () => {
  const ctl = (...formulas) => formulas.map((formula) => ({ kind: "ctl", formula }));
  await compare(open("models/wakeup-lost.dve"), {
    properties: ctl("AG EX true", "EF AG deadlock", "AG !deadlock"),
  });
  await compare(open("models/lock-gate.sml"), {
    properties: ctl("AG (WantsUp -> AF LowerOpen)", "AG AF Fill"),
    fairWhen: ["Level"],
  });
});

test("a formula stays text", () =>
  compare(loadModel("byte x; process P { state s; init s; } system async;"), {
    properties: [{ kind: "ctl", formula: `AG "x % 2 == 0 /* '). :- halt(7). \\ é\n */"` }],
  }));
