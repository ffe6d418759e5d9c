// The playground must not mislead, and must lose nothing.

import { readFileSync } from "node:fs";
import { dveCheck, scratchFiles } from "../support/command.js";
import { withPlayground } from "../support/playground.js";

let page;
const { open, text, press, fill, modelText, answerTo, choose } = withPlayground(
  (each) => (page = each),
);
const scratch = scratchFiles();
const isInSight = (selector) =>
  page.$eval(selector, (element) => {
    const { left, top, width, height } = element.getBoundingClientRect();
    return element.contains(
      globalThis.document.elementFromPoint(left + width / 2, top + height / 2),
    );
  });
const widthOf = async (selector) => (await page.locator(selector).boundingBox()).width;
const focused = () => page.evaluate("document.activeElement.textContent");

const COUNTER = `input int N = 3;
type Pair = record {byte low; byte high;};
Pair pair; byte A[2];
process P { state up, down; init up; trans
up -> down { guard pair.low < N; effect pair.low++; },
down -> up {}; }
system async;`;

async function openCounter(properties = "") {
  await open();
  await fill("Properties", properties);
  await fill("Model", COUNTER);
}

test("of many results the violated one is opened, and all are counted", async () => {
  const holding = [4, 5, 6, 7].map((n) => `G (pair.low < ${n} && pair.high < ${n} && A[0] < ${n})`);
  await openCounter([...holding, "AG EF P.down"].join("\n"));
  await answerTo("Check");
  expect([
    await text("h1"),
    await text(".tally b"),
    await isInSight('nav a[aria-current="true"]'),
  ]).toEqual([["violated AG EF P.down"], ["violated: 1", "holds: 4"], true]);
});

test.each([
  ["gray-counter.smv", "Deadlocks"],
  ["wakeup-lost.dve", "Assertions"],
])("on %s, %s adds to the default check", async (name, box) => {
  await open();
  await choose(name);
  await fill("Properties", "");
  await answerTo("Check");
  const [before, count] = [await text("h1"), Math.max(1, (await text("nav a")).length)];
  await page.getByLabel(box).check();
  await answerTo("Check");
  expect([await text("h1"), await text(".badge"), (await text("nav a")).length]).toEqual([
    before,
    ["violated"],
    count + 1,
  ]);
});

test("a verdict is marked once anything that it depends on has changed, or a check has failed", async () => {
  await openCounter("G pair.low < 4");
  await answerTo("Check");
  const notice = async () =>
    (await page.isVisible(".outdated")) ? (await text(".outdated"))[0] : "";
  expect(await notice()).toBe("");
  await page.getByLabel("Fairness", { exact: true }).selectOption("weak");
  expect(await notice()).toContain("the fairness");
  await page.getByLabel("Fairness", { exact: true }).selectOption("declared");
  expect(await notice()).toBe("");
  await fill("Properties", "G pair.lo");
  expect(await notice()).toContain("the properties");
  await answerTo("Count states");
  await answerTo("Check");
  expect(await notice()).toContain("earlier result");
});

test("a formula without a temporal operator has a warning beside its verdict", async () => {
  await openCounter("pair.low <= 0");
  await answerTo("Check");
  expect([await text(".badge"), await text(".warnings p")]).toEqual([
    ["holds"],
    [expect.stringContaining("only of the initial state")],
  ]);
});

test("the model says whether a line is LTL or CTL", async () => {
  await openCounter("G (A[0] <= 1)\nA[P.up U P.down]\n<P> true");
  await answerTo("Check");
  expect([await text(".problems .error"), await text(".tally b")]).toEqual([[], ["holds: 3"]]);
});

test("files are opened, dropped and saved", async () => {
  await open();
  const saved = Buffer.from(`\ufeff${COUNTER}`, "utf16le");
  await page.setInputFiles("input[type=file]", [
    scratch("mine.dve", saved),
    scratch("mine.ltl", "#property F P.down"),
  ]);
  await page.waitForSelector('.notice:has-text("mine.dve")');
  expect([await modelText(), await text(".properties .cm-line")]).toEqual([
    COUNTER,
    ["#property F P.down"],
  ]);

  await fill("Properties", "AF P.down");
  const downloads = [];
  const both = new Promise((resolve) =>
    page.on("download", (each) => downloads.push(each) === 2 && resolve(0)),
  );
  await press("Save");
  await both;
  const [model, properties] = downloads.map((each) => scratch(`saved-${each.suggestedFilename()}`));
  await Promise.all([downloads[0].saveAs(model), downloads[1].saveAs(properties)]);
  expect([readFileSync(model, "utf8"), dveCheck(model, "--ltl-file", properties).stdout]).toEqual([
    COUNTER,
    expect.stringMatching(/^holds: AF P.down/),
  ]);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new File(["MODULE main VAR x : boolean;"], "bit.smv"));
    return transfer;
  });
  await page.dispatchEvent(".model .cm-content", "drop", { dataTransfer });
  await page.waitForSelector('.notice:has-text("bit.smv")');
  expect([await modelText(), await page.getByLabel("Language").inputValue()]).toEqual([
    "MODULE main VAR x : boolean;",
    ".smv",
  ]);
});

test("an arrow key chooses no example, and a chosen one can be taken back", async () => {
  await openCounter();
  await page.focus(".menu summary");
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  expect([await modelText(), await focused()]).toEqual([COUNTER, "arbiter.smv"]);
  await page.keyboard.press("Enter");
  await press("Bring back what was here");
  await page.waitForSelector('.model .cm-line:has-text("Pair pair")');
  expect(await modelText()).toBe(COUNTER);
});

test("Stop keeps the results that are finished, and says that more were to come", async () => {
  await open();
  await fill(
    "Model",
    "int a, b; process P { trans x: { effect a = (a + 1) % 30000; } y: { guard a > b; effect b = (b + a) % 30011; } } system async;",
  );
  await fill("Properties", "#invariant a < 3\nG b < 30011");
  await press("Check");
  await page.waitForSelector('.status:has-text("per second")');
  await answerTo("Stop");
  expect(await text(".tally b")).toEqual(["violated: 1", "stopped: 1"]);
});

test("a hint names the page's own controls, and a parameter has a field", async () => {
  await openCounter("G pair.low < 3");
  await fill("Model", COUNTER.replace("N = 3", "N"));
  await page.waitForSelector(".problems .error");
  expect(await text(".problems .error")).toEqual([
    expect.stringMatching(/or with the parameter N=…$/),
  ]);
  for (const [value, verdict] of [
    [2, "holds"],
    [3, "violated"],
  ]) {
    await fill("Parameters", `N=${value}`);
    await answerTo("Check");
    expect(await text(".badge")).toEqual([verdict]);
  }
});

test("the simulator keeps the focus, and restarts with the model as it now is", async () => {
  await openCounter();
  await answerTo("Simulate");
  await page.focus(".choices button");
  for (const steps of [1, 2]) {
    await page.keyboard.press("Enter");
    await page.waitForSelector(`.position:text-is("step ${steps} of ${steps}")`);
  }
  await answerTo("Back");
  expect(await focused()).toBe("Back");
  await fill("Model", COUNTER.replace("pair.low++", "pair.high = 7"));
  await answerTo("Restart");
  expect([await text(".choices button"), await page.isVisible(".outdated")]).toEqual([
    [expect.stringContaining("pair.high = 7")],
    false,
  ]);
});

test("the simulator goes on from a step of a counterexample, and back along it", async () => {
  await openCounter("G pair.low < 2");
  await answerTo("Check");
  await answerTo("Simulate from here");
  expect([await text(".position"), await text(".choices b")]).toEqual([
    ["step 3 of 3"],
    ["P: down -> up (line 6)"],
  ]);
  await answerTo("Back");
  expect(await text(".choices button")).toEqual([expect.stringContaining("pair.low = 2")]);
});

test("the chart has room for all its lanes, and the panes can be resized", async () => {
  await open();
  await choose("two-phase-commit.dve");
  await answerTo("Check");
  expect(await page.$eval(".chart", (chart) => chart.scrollWidth - chart.clientWidth)).toBe(0);
  const before = await widthOf(".form");
  const { x, y } = await page.getByLabel("Width of the editor").boundingBox();
  await page.mouse.move(x + 3, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 203, y + 100);
  await page.mouse.up();
  expect(Math.round((await widthOf(".form")) - before)).toBe(200);
});

test("on a phone, what Share says is in sight", async () => {
  await page.setViewportSize({ width: 400, height: 700 });
  await open();
  await press("Share");
  await page.waitForSelector('.notice:has-text("address")');
  expect(await isInSight(".notice")).toBe(true);
});

test("the editor explains a name, completes a field, and goes to a declaration", async () => {
  await openCounter();
  await page.getByLabel("Properties", { exact: true }).pressSequentially("G pair.");
  await page.waitForSelector(".cm-completionLabel");
  expect(await text(".cm-completionLabel")).toEqual(["high", "low"]);
  await page.click('.cm-completionLabel:text-is("low")');
  await page.waitForSelector('.properties .cm-line:text-is("G pair.low")');
  await page.keyboard.press("F12");
  await page.waitForFunction('document.activeElement.ariaLabel === "Model"');
  await page.keyboard.type("_");
  expect(await modelText()).toContain("byte _low;");
  await fill("Model", COUNTER);
  const { x, y } = await page.locator(".model .cm-line").first().boundingBox();
  await page.mouse.move(x + 6 + 10.5 * 7.8, y + 8);
  await page.waitForSelector(".hover");
  expect(await text(".hover")).toEqual(["constant N: int = 3"]);
});
