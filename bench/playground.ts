// npm run bench:playground -- MODEL.dve [FORMULA] [--runs N]
// Times one check in the playground, from the click to the result, against the command on one thread.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { launchChromium } from "../test/support/browser.js";
import { DVE_CHECK, measure, printHead, printRow } from "./measure.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "5" } },
});
const [model, formula = ""] = positionals;
const folder = mkdtempSync(join(tmpdir(), "dve-check-"));
const file = join(folder, "playground.html");
measure([...DVE_CHECK, "playground", "-o", file]);
const browser = await launchChromium();

async function inThePlayground(): Promise<number> {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(file).href);
  await page.waitForSelector(".keyword-token");
  await page.getByLabel("Model", { exact: true }).fill(readFileSync(model, "utf8"));
  await page.getByLabel("Properties").fill(formula);
  // The other worker reads the text as it is typed.
  await page.waitForTimeout(2000);
  const start = performance.now();
  await page.getByRole("button", { name: "Check" }).click();
  await page.waitForFunction('document.querySelector(".badge")', undefined, {
    polling: 10,
    // An error in the formula gives no verdict. The page does not see the definitions beside the model.
    timeout: 60_000,
  });
  const seconds = (performance.now() - start) / 1000;
  await page.close();
  return seconds;
}

const times: number[][] = [[], []];
for (let run = 0; run < Number(options.runs); run++) {
  times[0].push(
    measure([...DVE_CHECK, model, "--threads", "1", ...(formula ? ["--ltl", formula] : [])])
      .seconds,
  );
  times[1].push(await inThePlayground());
}
const [command, playground] = times.map((all) => all.sort((a, b) => a - b)[all.length >> 1]);
printHead("playground", ["model", "property", "command, s", "playground, s", "ratio"]);
printRow([
  basename(model, ".dve"),
  formula ? `\`${formula}\`` : "deadlocks",
  ...[command, playground, playground / command].map((each) => each.toFixed(2)),
]);
await browser.close();
rmSync(folder, { recursive: true });
