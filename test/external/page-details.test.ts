// What a report page shows of signals, statistics and long traces, on screens and on paper.

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { withPages } from "../support/browser.js";
import { dveCheck, scratchFiles } from "../support/command.js";

const file = scratchFiles();
let page;
withPages((each) => (page = each));

async function open(...words) {
  expect(dveCheck(...words, "--html", file("page.html")).stderr).not.toContain("error");
  await page.goto(pathToFileURL(file("page.html")).href);
}
const text = (selector) => page.locator(selector).allTextContents();
const boxOf = (selector) => page.locator(selector).first().boundingBox();
const range = (length) => Array.from({ length }, (_, i) => i);
async function find(words) {
  await page.getByLabel("Find a step").fill(words);
  await page.getByLabel("Find a step").press("Enter");
}
/** Those that are cut off, by their own box or by that of the nearest card or drawing. */
const cutOff = (selector) =>
  page.$$eval(selector, (all) =>
    all.flatMap((each) => {
      const [own, frame] = [each, each.closest("svg, .card")].map((one) =>
        one.getBoundingClientRect(),
      );
      return own.left < frame.left ||
        own.right > frame.right ||
        (each.scrollWidth > each.clientWidth + 1 && each.tagName !== "text")
        ? each.textContent
        : [];
    }),
  );

const counter = (limit) => `int n;
process P { state s; init s; trans
  s -> s {
    guard n < ${limit};
    effect
      n = n + 1;
  };
}
system async;`;

test("in a table, a search and a filter select the column that shows the step", async () => {
  await open("models/plotter.pds", "--ltl", "G (up -> F down)");
  await find("a hill");
  expect((await text("td.selected"))[0]).toContain("a hill");
  await open("models/semaphore.smv");
  await page.getByLabel("Steps to list").selectOption({ label: "Steps of b" });
  const heads = await text("thead [data-column]");
  const running = await text("tbody tr:first-child td");
  // The ends, and the start of the loop, are always listed.
  const others = running.filter(
    (_, i) => i > 0 && i < running.length - 1 && `↺ ${heads[i]}` !== heads.at(-1),
  );
  expect(new Set(others)).toEqual(new Set(["b"]));
});

test("a table says how many columns it leaves out, and leads to them", async () => {
  await open(
    file(
      "long.smv",
      "MODULE main VAR n : 0..500; ASSIGN init(n) := 0; next(n) := n < 500 ? n + 1 : n; INVARSPEC n < 450",
    ),
  );
  await page.getByLabel("Fold repeats").uncheck();
  expect(await text("th.more")).toEqual(["251 earlier"]);
  await page.click("th.more");
  expect([await text("th.selected"), await text("th.more")]).toEqual([
    ["250"],
    ["150 earlier", "101 more"],
  ]);
});

test("of many signals the property's come first, and any can be searched for", async () => {
  const chain = range(55).map(
    (i) =>
      `VAR s${i} : boolean; ASSIGN init(s${i}) := FALSE; next(s${i}) := ${i ? `s${i - 1}` : "TRUE"};`,
  );
  await open(
    file(
      "wide.smv",
      `MODULE main\n${chain.join("\n")}\nDEFINE late := s53 & s54;\nINVARSPEC !(late & s52)`,
    ),
  );
  expect((await text("tbody th")).slice(0, 3)).toEqual(["late", "s52", "s0"]);
  await page.getByLabel("first step").click();
  await find("late");
  expect(await text("th.selected")).toEqual(["✕ 55"]);
  await page.getByLabel("Find a signal").fill("S17");
  expect(await text("tbody th")).toEqual(["s17"]);
});

test.each([
  ["models/semaphore.smv", [], /SPEC/],
  ["models/lock-gate.sml", ["--ltl", "G F false"], /\w/],
  ["models/plotter.pds", ["--ltl", "G (up -> F down)"], /-->/],
])("a trace of %s shows the source, with the lines that matter", async (model, more, line) => {
  await open(model, ...more);
  expect((await text(".whole :is(.current, .failing) code"))[0]).toMatch(line);
});

test("a pushdown page says that the stack grows, and that the configurations never end", async () => {
  await open("models/plotter.pds", "--ltl", "G (up -> F down)");
  expect(await text(".step .move")).toEqual([expect.stringMatching(/a stack that grows by \d/)]);
  await open("stats", "models/plotter.pds");
  expect(await text(".caution")).toContain("the reachable configurations are infinitely many");
});

test("a folded call can be opened", async () => {
  const rules = range(30).map((i) => `p<c${i}> --> p<c${i + 1} c${i + 1}>`);
  await open(
    file(
      "deep.pds",
      `(p<main>)\np<main> --> p<c0 done>\n${rules.join("\n")}\np<c30> --> p<>\np<done> --> q<done>`,
    ),
    "--invariant",
    "!q",
  );
  await page.locator('td:has-text("and its call")').first().click();
  await page.click("details.call summary");
  await page.waitForSelector(".call .call");
  expect(await text(".call .call")).toEqual(
    range(2).map(() => expect.stringMatching(/^p<c\d+> --> .*steps$/)),
  );
});

test.each([1400, 400])(
  "at %i px, large figures and the labels of the plot can be read",
  async (width) => {
    await page.setViewportSize({ width, height: 800 });
    await open("stats", "models/fifo-overrun.smv");
    await page.waitForFunction('document.querySelector(".plot").viewBox.baseVal.width !== 640');
    expect([await cutOff(".figures dd"), await cutOff(".plot text")]).toEqual([[], []]);
    expect((await boxOf(".plot text")).height).toBeGreaterThan(10);
  },
);

test("on a phone the ratio of a reduction is in sight", async () => {
  await page.setViewportSize({ width: 400, height: 800 });
  await open("reduction", "models/peterson.dve", "--dead-variables", "--ltl", "G F P0.critical");
  expect(await cutOff('td[data-label="ratio"]')).toEqual([]);
  expect(await text('td[data-label="ratio"]')).toEqual([expect.stringMatching(/^\d\.\d+$/)]);
});

test("after a limit, a transition has not fired yet", async () => {
  const model = counter(30_000).replace("};", "}, s -> s { guard n == 29999; };");
  await open("stats", file("cut.dve", model), "--max-states", "100");
  expect([await text(".missed"), await text(".never .remark")]).toEqual([
    [expect.stringMatching(/^not yet fired/)],
    ["not yet"],
  ]);
});

test("a search for a number finds no longer one", async () => {
  await open(file("count.dve", counter(300)));
  await page.getByLabel("first step").click();
  for (let i = 0; i < 2; i++) await find("n = 25");
  expect([await text(".position"), await text("output")]).toEqual([["step 25 of 300"], ["1 of 1"]]);
});

test("a transition of several lines is shown whole", async () => {
  await open(file("count.dve", counter(3)));
  await page.getByLabel("previous step").click();
  expect(await text(".line.current .line-number")).toEqual(["3", "4", "5", "6", "7"]);
});

test("the reasons for a deadlock leave the trace its room", async () => {
  await open(
    file(
      "stuck.dve",
      "byte x; process P(i : 0..29) { state a, b; init a; trans a -> b { guard x == i; effect x++; }, b -> a { guard x > 99; }; } system async;",
    ),
  );
  const { y, height } = await boxOf(".chart");
  expect(Math.min(height, 860 - y)).toBeGreaterThan(5 * 44);
});

test("tabs tell the instances apart", async () => {
  await open("models/token-ring.mdve", "-D", "N=2..4");
  expect((await text("nav a")).map((label) => label.slice(0, 4))).toEqual(["N=2:", "N=3:", "N=4:"]);
});

test("the theme is remembered", async () => {
  await open("models/peterson.dve");
  await page.getByRole("button", { name: "Theme" }).click();
  await page.reload();
  expect(await page.evaluate("getComputedStyle(document.documentElement).colorScheme")).toBe(
    "dark",
  );
});

test("on paper there is every result, and every step", async () => {
  await open(file("count.dve", counter(300)), "--ltl", "G n < 301", "--deadlock");
  await page.pdf({ path: file("page.pdf") });
  const printed = execFileSync("pdftotext", ["-layout", file("page.pdf"), "-"], {
    encoding: "utf8",
  });
  expect(printed).toMatch(/holds\s+G \(n < 301\)[^]*violated\s+freedom from deadlock/);
  expect([...printed.matchAll(/\(line 3\) +n = (\d+)/g)].map(([, n]) => Number(n) - 1)).toEqual(
    range(300),
  );
  expect(await page.locator(".paper").count()).toBe(0);
});
