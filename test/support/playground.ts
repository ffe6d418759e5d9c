import { pathToFileURL } from "node:url";
import { withPages } from "./browser.js";
import { dveCheck, scratchFiles } from "./command.js";

/** Gives each test a page, and the things that a user does on it. */
export function withPlayground(use) {
  const file = scratchFiles()("playground.html");
  let page;
  beforeAll(() => expect(dveCheck("playground", "-o", file).status).toBe(0));
  withPages((each) => use((page = each)));
  const text = (selector) => page.locator(selector).allTextContents();
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  return {
    file,
    text,
    press,
    fill: (label, content) => page.getByLabel(label, { exact: true }).fill(content),
    modelText: async () => (await text(".model .cm-line")).join("\n"),
    async open(address = pathToFileURL(file).href) {
      await page.goto(address);
      await page.waitForSelector(".model .keyword-token");
    },
    async answerTo(name) {
      await press(name);
      await page.waitForSelector('button:text-is("Stop"):disabled');
    },
    async choose(name) {
      await page.click(".menu summary");
      await press(name);
      await page.waitForSelector(`.notice:has-text("${name}")`);
    },
  };
}
