import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { check, loadModel } from "../../src/index.js";
import { dveCheck, scratchFiles } from "../support/command.js";

const file = scratchFiles();
let browser, page, complaints;

beforeAll(async () => {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
    ],
  });
});
afterAll(() => browser.close());

beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
  complaints = [];
  page.on("console", (message) => complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("dialog", (dialog) => (complaints.push("a dialog"), dialog.dismiss()));
  page.on("request", (request) => request.isNavigationRequest() || complaints.push(request.url()));
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
});

async function open(words, address = "") {
  dveCheck(...words, "--html", file("page.html"));
  await page.goto(pathToFileURL(file("page.html")).href + address);
}
const text = (selector) => page.locator(selector).allTextContents();
const selected = () => page.locator('[aria-selected="true"]').getAttribute("data-row");

const relay = (limit) => `int n; channel c;
process A { state s, t; init s; trans
  s -> t { guard n < ${limit}; sync c!n % 7; effect n = n + 1; },
  t -> s {}; }
process B { byte v; state r; init r; trans r -> r { sync c?v; }; }
system async;`;

test("stepping by key, click and link moves every view", async () => {
  await open([file("relay.dve", relay(2)), "--ltl", "true", "--ltl", "G F n == 0"]);
  expect([await text("h1"), await selected()]).toEqual([["violated G F (n == 0)"], "0"]);
  await page.keyboard.press("ArrowRight");
  expect(await text("ins")).toEqual(["1"]);
  expect(await text(".atoms li")).toEqual(["n == 0false"]);
  expect(await text(".line.current .line-number")).toEqual(["3", "5"]);
  expect(await text(".process .node.active")).toEqual([
    expect.stringContaining("t"),
    expect.stringContaining("r"),
  ]);
  expect(await text(".arrow")).toEqual(["c 0", "c 1"]);
  expect(await page.locator(".automaton .node.active").count()).toBe(2);

  await page.click("#step-3");
  await page.waitForURL(/#2\/3$/);
  await page.reload();
  expect(await selected()).toBe("3");
  expect(await text(".in-loop .stutter")).toHaveLength(1);
  await page.click("nav a");
  await page.waitForSelector(".badge.good");
});

test("the last step of a loop leads to its first", async () => {
  await open(["models/peterson.dve", "--ltl", "G F P0.critical"]);
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowRight");
  expect(await selected()).toBe(await page.locator(".loop-start").getAttribute("data-row"));
});

test("of 10,000 steps only those in sight are made", async () => {
  await open([file("long.dve", relay(5000))], "#1/9001");
  expect([await selected(), await text("ins")]).toEqual(["9001", ["4501", "6"]]);
  await page.keyboard.press("End");
  expect(await text(".position")).toEqual(["step 10,000 of 10,000"]);
  expect(await page.locator(".row").count()).toBeLessThan(50);
});

test("markup in a comment, a formula or a file name stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const comment = `/* </script></title><!-- ${markup} &amp; */`;
  const model = file(`${markup}.dve`, relay(1).replace("t -> s {}", `t -> s {} ${comment}`));
  await open([model, "--ltl", `G F "n == 0 ${comment}"`], "#1/2");
  for (const selector of [".file", "h1", ".line.current", ".atoms"])
    expect((await text(selector))[0]).toContain(markup);
  expect(await page.title()).toContain(markup);
  expect(await page.locator("img").count()).toBe(0);
  await open(["stats", model]);
  expect((await text(".source"))[0]).toContain(comment);
  expect(await page.locator("img").count()).toBe(0);
});

test("statistics show levels and coverage, and reduction its ratios", async () => {
  await open(["stats", file("idle.dve", relay(0))]);
  expect(await text(".never .line-number")).toEqual(["3", "4", "5"]);
  await open(["reduction", "models/token-ring.mdve", "-D", "N=2..3"]);
  expect(await page.locator(".track").count()).toBe(2);
  await page.click("nav a:last-child");
  await page.waitForSelector(".plot");
  expect(await page.locator(".plot rect").count()).toBe(9);
});

test("the page is light or dark as the reader likes", async () => {
  await open(["models/peterson.dve"]);
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
  await page.getByRole("button", { name: "Theme" }).press("Enter");
  expect(await background()).toBe(light);
});

test.each(["fast", "compact"])("the library checks in a page, with the %s store", async (store) => {
  const { outputFiles } = await build({
    entryPoints: ["src/index.ts"],
    bundle: true,
    write: false,
    globalName: "library",
    external: ["koffi"],
    define: { "import.meta.url": '"file:///"' },
  });
  await page.addScriptTag({ content: outputFiles[0].text });
  const text = readFileSync("models/filter-lock.dve", "utf8");
  const properties = [
    "G F P0.critical",
    "G F (P0.critical || P1.critical || P2.critical || P3.critical)",
  ].map((formula) => ({ kind: "ltl", formula }));
  const options = { store, reduction: "none", threads: 1 };
  const [there, modules] = await page.evaluate(
    async ([text, properties, options]) => {
      const { library, WebAssembly } = globalThis;
      let modules = 0;
      WebAssembly.Module = new Proxy(WebAssembly.Module, {
        construct: (Module, values) => (modules++, new Module(...values)),
      });
      return [await library.check(library.loadModel(text), properties, options), modules];
    },
    [text, properties, options],
  );
  const here = await check(loadModel(text), properties, options);
  expect(there.results).toMatchObject([
    { verdict: "violated" },
    { verdict: "holds", states: here.results[1].states },
  ]);
  expect(modules).toBeGreaterThan(0);
});

test("a trace of signals is a table over time, with its loop marked", async () => {
  await open(["models/semaphore.smv"]);
  expect(await text(".signals tbody th")).toEqual([
    "running",
    "taken",
    "a.at",
    "b.at",
    "a.at = waiting",
    "a.at = critical",
  ]);
  expect(await text('.signals td[data-column="0"]')).toEqual([
    "a",
    "FALSE",
    "idle",
    "idle",
    "FALSE",
    "FALSE",
  ]);
  await page.keyboard.press("ArrowRight");
  expect(await text(".signals .selected.changed")).toContain("waiting");
  await page.locator(".signals th.looping").last().click();
  expect(await text(".signals th.selected")).toEqual(["↺ 1"]);
});

test("a pushdown loop shows its rules, and ends over the longer stack", async () => {
  await open(["models/plotter.pds", "--ltl", "G (up -> F down)"]);
  expect(await text('.signals td[data-column="4"]')).toEqual([
    expect.stringContaining("flat<ground> --> up<"),
    "flat",
    "<ground lower ground lower ground done>",
    "FALSE",
    "FALSE",
  ]);
});
