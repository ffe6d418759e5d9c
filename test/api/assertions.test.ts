import { readFileSync } from "node:fs";
import { check, loadModel, replay } from "../../src/index.js";
import { dveCheck, dveCheckJson, scratchFiles } from "../support/command.js";

const file = scratchFiles();
// The client may leave at once; only if it stays can it be served twice.
const SHOP = `const byte LIMIT = 1; byte served;
process Client { state new, gone, waiting, stuck; init new;
  assert waiting: served <= LIMIT;
  trans new -> gone {}, new -> waiting {},
    waiting -> waiting { guard served < 2; effect served = served + 1; },
    waiting -> stuck { guard served == 2; }; }
system async;`;
const shop = file("shop.dve", SHOP);

test.each([
  [[], "violated", "safety", "deadlock"],
  [["--no-deadlock"], "violated", "safety", "assertion"],
  [["--no-deadlock", "-DLIMIT=2"], "holds", "safety", ""],
  [["--assertions"], "violated", "assertions", "assertion"],
  [["--end-when", "Client.gone"], "violated", "safety", "assertion"],
  [["--deadlock", "--end-when", "Client.gone"], "violated", "deadlock", "deadlock"],
  [["--deadlock", "--end-when", "Client.gone", "--end-when", "served"], "holds", "deadlock", ""],
  [["--deadlock", "--end-when", "p", "--ap", "p=1 / served"], "fault", "deadlock", "by zero"],
])("%j: %s", (words, verdict, kind, cause) => {
  const report = dveCheckJson(shop, ...words);
  expect(report.results).toMatchObject([{ verdict, kind }]);
  if (verdict === "holds") return;
  expect(report.results[0].reason.message).toContain(cause);
  expect(replay(loadModel(SHOP), { text: JSON.stringify(report) }).replays[0].confirmed).toBe(true);
});

test("assertions that no property covers get a warning at the first of them", async () => {
  const warningsOf = async (...kinds) =>
    (
      await check(
        loadModel(SHOP),
        kinds.map((kind) => ({ kind })),
      )
    ).warnings;
  expect(await warningsOf("deadlock")).toMatchObject([{ code: "unchecked-assertions", line: 3 }]);
  expect(await warningsOf("deadlock", "assertions")).toEqual([]);
  expect(await warningsOf()).toEqual([]);
});

test.each([
  [["--invariant", "true", "--no-deadlock"], "left out only"],
  [["--no-deadlock", "--end-when", "true"], "only where deadlocks are checked"],
  [["--assertions"], "has no assertions"],
  [["--no-assertions"], "--no-assertions changes nothing"],
  [["reduction", "--no-deadlock"], "--no-deadlock changes nothing"],
  [["--shortest", "--no-shortest"], "only the last counts"],
])("%j does nothing, and says so", (words, message) => {
  expect(
    dveCheckJson(...words.toSpliced(words[0] === "reduction" ? 1 : 0, 0, "models/peterson.dve"))
      .warnings,
  ).toMatchObject([{ code: "idle-option", message: expect.stringContaining(message) }]);
});

test.each([["--deadlock=yes"], ["--", "--deadlock"]])("%s is refused", (...words) => {
  expect(dveCheck("models/peterson.dve", ...words).status).toBe(2);
});

test("a result reads as it is meant, and names its parameters", () => {
  const page = file("shop.html");
  expect(dveCheck(shop, "-D", "LIMIT=2", "--html", page).stdout).toMatch(
    /^violated: freedom from deadlocks, failed assertions and faults\n.*\n {2}with -D LIMIT=2\n/,
  );
  expect(readFileSync(page, "utf8")).toContain("with -D LIMIT=2");
  for (const command of ["stats", "mean"])
    expect(dveCheck(command, shop, "-D", "LIMIT=2").stdout).toContain("with -D LIMIT=2");
});
