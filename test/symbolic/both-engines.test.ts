import { compareEngines } from "../support/both-engines.js";
import { randomCase } from "../support/cross-check.js";
import { forEachSeed, SCALE } from "../support/random.js";

afterEach(() => delete process.env.DVE_CHECK_COLLECT_EAGERLY);

test("the symbolic engine agrees with the explicit one and with the reference", async () => {
  const verdicts = new Set();
  await forEachSeed(250, async (random, note) =>
    verdicts.add(await compareEngines(note(randomCase(random)))),
  );
  expect([...verdicts]).toEqual(expect.arrayContaining(["holds", "violated", "fault"]));
});

test("it does so when it collects all the time, learns its steps and saturates in tiny slices", async () => {
  process.env.DVE_CHECK_COLLECT_EAGERLY = "1";
  const verdicts = new Set();
  await forEachSeed(80, async (random, note) =>
    verdicts.add(await compareEngines(note(randomCase(random)))),
  );
  expect([...verdicts]).toEqual(
    expect.arrayContaining(["holds", "violated", ...(SCALE >= 1 ? ["fault"] : [])]),
  );
});
