import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { withPlayground } from "../support/playground.js";

let page;
const { file, open, text, press, fill, modelText, answerTo, choose } = withPlayground(
  (each) => (page = each),
);

const FAULTY = `byte count;
process P { state up, down; init up; trans
up -> down { effect count = cuont + 1; },
down -> up { guard count < 3; }; }
system async;`;

test("a user types a model, mends its error, and steps through a counterexample", async () => {
  await open();
  await fill("Properties", "");
  await fill("Model", "");
  await page.getByLabel("Model", { exact: true }).pressSequentially(FAULTY);
  await page.waitForSelector('.cm-lintRange-error:text-is("cuont")');
  expect(await text(".problems li")).toEqual([
    expect.stringMatching(/^line 3 .*did you mean "count"/),
  ]);

  await press("line 3");
  for (let i = 0; i < "cuont".length; i++) await page.keyboard.press("Delete");
  await page.keyboard.type("count");
  await page.waitForSelector(".cm-lintRange-error", { state: "detached" });
  await fill("Properties", "G count < 2\nAG EF P.down");
  await page.keyboard.press("Control+Enter");
  await page.waitForSelector(".badge.bad");
  expect([await text("nav a"), await text(".position")]).toEqual([
    ["G (count < 2)", "AG EF P.down"],
    ["after step 3"],
  ]);

  await page.getByLabel("first step").click();
  await page.keyboard.press("ArrowRight");
  expect([await text("ins"), await text(".cm-line.current")]).toEqual([
    ["1"],
    [expect.stringContaining("up -> down")],
  ]);
  await page.keyboard.press("ArrowRight");
  expect(await text(".cm-line.current")).toEqual([expect.stringContaining("down -> up")]);

  await page.click('.step [data-line="2"]');
  await page.keyboard.type(" ");
  expect([await page.isVisible(".outdated"), await text(".cm-line.current")]).toEqual([true, []]);
  expect(await modelText()).toContain("\n process P");
});

test("fairness changes a verdict, and an error in a property is underlined there", async () => {
  await open();
  await fill("Properties", "G F P0.critcal");
  await page.waitForSelector('.properties .cm-lintRange-error:text-is("critcal")');
  await fill("Properties", "G F P0.critical");
  await answerTo("Check");
  expect(await text(".badge")).toEqual(["violated"]);
  await page.getByLabel("Fairness", { exact: true }).selectOption("weak");
  await answerTo("Check");
  expect(await text(".badge")).toEqual(["holds"]);
});

test("every example is checked without an error", async () => {
  await open();
  for (const name of readdirSync("models").filter((each) => !each.endsWith(".ltl"))) {
    await choose(name);
    await answerTo("Check");
    expect([
      name,
      await text(".problems .error"),
      await text(".status"),
      await text(".badge"),
    ]).toEqual([name, [], [""], [expect.not.stringContaining("unknown")]]);
  }
});

test("a long search shows its progress, and can be stopped", async () => {
  await open();
  await fill("Properties", "");
  await fill(
    "Model",
    "int a, b; process P { state s; init s; trans s -> s { effect a = (a + 1) % 30000; }, s -> s { guard a > b; effect b = (b + a) % 30011; }; } system async;",
  );
  await press("Check");
  await page.waitForSelector('.status:has-text("per second")');
  await press("Stop");
  await page.waitForSelector('.status:has-text("Stopped at")');
  await fill("Model", FAULTY.replace("cuont", "count"));
  await answerTo("Count states");
  expect((await text(".figures dd"))[0]).toBe("6");
});

test("the simulator steps by clicking, to a deadlock and back", async () => {
  await open();
  await fill("Model", FAULTY.replace("cuont + 1", "3"));
  await answerTo("Simulate");
  expect(await text(".choices button")).toEqual(["P: up -> down (line 3) count = 3"]);
  await page.click(".choices button");
  await page.waitForSelector(".row.failure");
  await answerTo("Back");
  expect(await text(".position")).toEqual(["step 0 of 0"]);
});

test("the draft survives a reload, and its address shares it as text", async () => {
  const model = `/* </script><img src=x onerror=alert(1)> é */\n${FAULTY}`;
  await open();
  await fill("Model", model);
  await page.reload();
  await page.waitForSelector(".problems .error");
  expect(await modelText()).toBe(model);
  await press("Share");
  await page.waitForSelector('.notice:has-text("address")');
  const address = page.url();
  await page.goto("about:blank");
  await open(address);
  expect([await modelText(), await page.locator('img[src="x"]').count()]).toEqual([model, 0]);
  await page.goto(address.slice(0, -40));
  await page.waitForSelector('.notice:has-text("damaged")');
});

test("it works from a web server too", async () => {
  const server = createServer((_, response) =>
    response.setHeader("content-type", "text/html").end(readFileSync(file)),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await open(`http://127.0.0.1:${server.address().port}/`);
    await answerTo("Check");
    expect(await text(".badge")).toEqual(["violated"]);
  } finally {
    server.close().closeAllConnections();
  }
});
