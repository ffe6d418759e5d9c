import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export function launchChromium() {
  return chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
    ],
  });
}

/** Gives each test a page of its own, which must log nothing and load nothing. */
export function withPages(use) {
  let browser, page, complaints;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1400, height: 860 } });
    page.setDefaultTimeout(15_000);
    complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("dialog", (dialog) => (complaints.push("a dialog"), dialog.dismiss()));
    page.on(
      "request",
      (request) =>
        request.isNavigationRequest() ||
        request.url().startsWith("blob:") ||
        complaints.push(request.url()),
    );
    use(page);
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });
}
