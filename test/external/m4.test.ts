import { spawnSync } from "node:child_process";
import { expand } from "../../src/index.js";
import { randomMacroText } from "../support/random-macros.js";
import { forEachSeed } from "../support/random.js";

function gnuM4(text) {
  const { error, stdout, stderr } = spawnSync("m4", {
    input: `changecom(\`//')dnl\n${text}`,
    encoding: "utf8",
  });
  if (error) throw error;
  return { stdout, stderr };
}

test("random macro text expands as in GNU m4", async () => {
  let compared = 0;
  await forEachSeed(600, (random, note) => {
    const text = note(randomMacroText(random));
    const { stdout, stderr } = gnuM4(text);
    if (stderr !== "") return;
    compared++;
    expect(expand(text).text).toBe(stdout);
  });
  expect(compared).toBeGreaterThan(300);
});

test("the loops expand as recursive macros do in GNU m4", () => {
  const recursive =
    "define(`myloop', `ifelse(eval($2 > $3), 1, , `pushdef(`$1', eval($2))$4`'popdef(`$1')ifelse(eval($2 < $3), 1, `$5`'')myloop(`$1', eval($2 + 1), $3, `$4', `$5')')')" +
    "define(`forloop', `myloop(`$1', $2, $3, `$4')')";
  const text =
    "define(pair, `<$1|$2>')forloop(i, 0, 3, `myloop(j, i, 2, `a`'i`'j[eval(i * j)]', `, ')\n')pair(myloop(k, 1, 2, `k', `,'))";
  expect(expand(text).text).toBe(gnuM4(recursive + text).stdout);
});
