import { build } from "esbuild";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { check, loadModel } from "../../src/index.js";
import { withPages } from "../support/browser.js";
import { dveCheck, scratchFiles } from "../support/command.js";

const file = scratchFiles();
let page;
withPages((each) => (page = each));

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
  await open([file("relay.dve", relay(2)), "--ltl", "true", "--ltl", "G F n == 0"], "#2/0");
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
  expect(await text(".position")).toEqual(["after step 10,000"]);
  expect(await page.locator(".row").count()).toBeLessThan(50);
});

test("a trace opens at its failure, on the line that fails", async () => {
  await open([
    file(
      "fault.dve",
      relay(40).replace("t -> s {}", "t -> s { effect n = n + 1 / (30 - n) * 0; }"),
    ),
  ]);
  expect(await text('.row.failure[aria-selected="true"]')).toEqual([
    expect.stringMatching(/^✕ fault: 1 \/ \(30 - n\): division by zero/),
  ]);
  expect([await text(".failing .line-number"), await text(".line.current")]).toEqual([["4"], []]);
  const stuck = "process P { state a, b; init a; commit b; trans a -> b {}; } system async;";
  await open([file("stuck.dve", stuck)]);
  expect(await text('[aria-selected="true"]')).toEqual(["✕ deadlock: no step is possible"]);
  expect(await text(".legend")).toEqual([expect.stringContaining("dashed")]);
});

test("a long trace is folded, and can be searched and filtered", async () => {
  await open([file("long.dve", relay(500))]);
  expect(await text(".fold")).toEqual(["⋮ steps 3 to 998: the 2 steps before, 498 more times"]);
  await page.getByLabel("Find a step").fill("n=250");
  await page.getByLabel("Find a step").press("Enter");
  expect([await selected(), await text("output"), await text(".fold")]).toEqual([
    "499",
    ["1 of 1"],
    [],
  ]);
  await page.getByLabel("Fold repeats").uncheck();
  for (const label of ["Steps of B", "Changes of n"]) {
    await page.getByLabel("Steps to list").selectOption({ label });
    const before = Number(await selected());
    await page.getByLabel("next step").click();
    expect(Number(await selected())).toBe(before + 2);
  }
});

test("a buffered send leads to its receive", async () => {
  await open(["models/two-phase-commit.dve"], "#1/1");
  await page.click(".partner button");
  expect(await text(".step .move")).toEqual(["Coordinator: count(vote = Commit)"]);
  expect([await text(".partner"), await page.isVisible(".passage")]).toEqual([
    ["The message was sent in step 1"],
    true,
  ]);
});

test("nothing is cut off or overlaps, wide or narrow", async () => {
  const formula =
    "G (Site(0).waiting && Coordinator.heard == 1 -> F (Site(1).decided && Site(0).outcome == Site(1).outcome))";
  await open(["models/two-phase-commit.dve", "--ltl", formula]);
  const overflowing = (selector) =>
    page.$$eval(
      selector,
      (all) =>
        all.filter(
          (each) =>
            each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 1,
        ).length,
    );
  expect([await overflowing(".row .effects"), await overflowing(".state")]).toEqual([0, 0]);
  const [frame, ...labels] = await page.$$eval(".automaton, .automaton .edge text", (all) =>
    all.map((each) => each.getBoundingClientRect().toJSON()),
  );
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom - 2 && b.top < a.bottom - 2;
  expect(labels.length).toBeGreaterThan(2);
  expect(
    labels.filter(
      (a) =>
        a.left < frame.left || a.right > frame.right || labels.some((b) => a !== b && meet(a, b)),
    ),
  ).toEqual([]);

  await page.setViewportSize({ width: 400, height: 800 });
  await open(["reduction", "models/peterson.dve", "--dead-variables", "--ltl", "G F P0.critical"]);
  expect((await page.locator("td code").first().boundingBox()).width).toBeGreaterThan(140);
  expect(await overflowing("main")).toBe(0);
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
  const properties = ["G F P(0).critical", "G F exists (i : Id) P(i).critical"].map((formula) => ({
    kind: "ltl",
    formula,
  }));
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
  await open(["models/semaphore.smv"], "#2/0");
  expect(await text(".signals tbody th")).toEqual([
    "running",
    "a.at = waiting",
    "a.at = critical",
    "a.at",
    "taken",
    "b.at",
  ]);
  expect(await text('.signals td[data-column="0"]')).toEqual([
    "a",
    "FALSE",
    "FALSE",
    "idle",
    "FALSE",
    "idle",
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
    "FALSE",
    "FALSE",
    "flat",
    "<ground lower ground lower ground done>",
  ]);
});
