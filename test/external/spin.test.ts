import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { check, loadModel, translate } from "../../src/index.js";
import { scratchFiles } from "../support/command.js";
import { forEachSeed } from "../support/random.js";

const file = scratchFiles();
const OPERATORS = "or and || && imply | & ^ == < + -".split(" ");

test("SPIN gives the atoms of a never claim the values that DVE does", async () => {
  const model = loadModel("byte a = 1, b, c = 2; process P { state s; init s; } system async;");
  await forEachSeed(150, async (random, note) => {
    const operand = () => random.pick(["", "", "not ", "- -"]) + random.pick(["a", "b", "c"]);
    const rest = random.list(2, 4, () => `${random.pick(OPERATORS)} ${operand()}`);
    const formula = note(`"${operand()} ${rest.join(" ")}"`);
    const [, guard] = /:: (.*) -> goto/.exec(translate(`G ${formula}`, { format: "never" }).text);
    const promela = file(
      "atom.pml",
      `byte a = 1, b, c = 2; init { if :: ${note(guard)} -> printf("holds") :: else -> printf("violated") fi }`,
    );
    const { stdout } = spawnSync("spin", [promela], { cwd: dirname(promela), encoding: "utf8" });
    const { results } = await check(model, [{ kind: "invariant", formula }]);
    expect(stdout).toContain(results[0].verdict);
  });
});
