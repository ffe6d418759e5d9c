// The main path of both pages, in the Firefox on PATH.

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { dveCheck, scratchFiles } from "../support/command.js";

const file = scratchFiles();
let browser, page, errors;
beforeAll(async () => {
  const executablePath =
    process.env.FIREFOX ?? execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
  browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
});
afterAll(() => browser?.close());
afterEach(() => expect(errors).toEqual([]));

async function open(name) {
  page = await browser.newPage();
  errors = [];
  page.on("pageerror", ({ message }) => errors.push(message));
  await page.setViewport({ width: 1400, height: 860 });
  await page.goto(pathToFileURL(file(name)).href);
}
const text = (selector) => page.$$eval(selector, (all) => all.map((each) => each.textContent));
const press = (name) => page.locator(`::-p-xpath(//button[.="${name}"])`).click();

test("a report opens at its violation, and steps", async () => {
  dveCheck(
    "models/peterson-swapped.dve",
    "--deadlock",
    "--invariant",
    "!both_inside",
    "--html",
    file("report.html"),
  );
  await open("report.html");
  expect([await text(".tally b"), await text(".position")]).toEqual([
    ["violated: 1", "holds: 1"],
    ["after step 6"],
  ]);
  await page.keyboard.press("Home");
  await page.keyboard.press("ArrowRight");
  expect([await text("ins"), await text(".line.current .line-number")]).toEqual([["1"], ["11"]]);
});

test("the playground underlines an error, checks, and simulates on from the counterexample", async () => {
  dveCheck("playground", "-o", file("playground.html"));
  await open("playground.html");
  await page.locator(".properties .cm-content").click();
  await page.keyboard.down("Control");
  await page.keyboard.press("a");
  await page.keyboard.up("Control");
  await page.keyboard.type("G F P0.critica");
  await page.waitForSelector(".cm-lintRange-error");
  await page.keyboard.type("l ");
  await press("Check");
  await page.waitForSelector(".badge.bad");
  await press("Simulate from here");
  await page.waitForSelector(".choices button");
  expect(await text(".problems .error")).toEqual([]);
});
