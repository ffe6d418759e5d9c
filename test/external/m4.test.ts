import { spawnSync } from "node:child_process";
import { expand } from "../../src/index.js";
import { randomMacroText } from "../support/random-macros.js";
import { forEachSeed } from "../support/random.js";

function gnuM4(text) {
  const { error, stdout, stderr } = spawnSync("m4", {
    input: `changecom(\`//')${text}`,
    encoding: "utf8",
    timeout: 3000,
  });
  if (error) throw error;
  return { stdout, stderr };
}

test("random macro text expands as in GNU m4", async () => {
  let compared = 0;
  await forEachSeed(1500, (random, note) => {
    const text = note(randomMacroText(random));
    const { stdout, stderr } = gnuM4(text);
    // GNU m4 only recommends "==".
    if (stderr.replace(/.*recommend ==.*\n/g, "") !== "") return;
    compared++;
    expect(expand(text).text).toBe(stdout);
  });
  expect(compared).toBeGreaterThan(750);
});

test("the loops expand as recursive macros do in GNU m4", () => {
  const recursive =
    "define(`forloop', `ifelse(eval($2 > $3), 1, , `pushdef(`$1', eval($2))$4`'popdef(`$1')forloop(`$1', eval($2 + 1), $3, `$4')')')" +
    "define(`myloop', `forloop(`$1', $2, $3 - 1, `$4 $5')forloop(`$1', $3, $3, `$4 ')')";
  const text =
    "define(pair, `<$1|$2>')forloop(i, 0, 3, `myloop(j, i, 2, `a`'i`'j[eval(i * j)]', `, ')\n')pair(myloop(k, 1, 2, `k', `,'))";
  expect(expand(text).text).toBe(gnuM4(recursive + text).stdout);
});
