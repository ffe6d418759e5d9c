import { check } from "../../src/index.js";
import { crossCheck, randomCase, shrink } from "../support/cross-check.js";
import { forEachSeed, Random } from "../support/random.js";

test("every combination of options agrees with the reference", async () => {
  const verdicts = new Set();
  await forEachSeed(500, async (random, note) =>
    verdicts.add(await crossCheck(note(randomCase(random)))),
  );
  expect([...verdicts]).toEqual(expect.arrayContaining(["holds", "violated", "fault"]));
});

test("a checker that says holds of every deadlock is caught, and its case shrinks", async () => {
  const lenient = async (model, properties, options) => {
    const report = await check(model, properties, options);
    return {
      ...report,
      results: report.results.map((result) =>
        result.reason?.message.startsWith("deadlock") ? { verdict: "holds" } : result,
      ),
    };
  };
  let caught;
  for (let seed = 1; !caught; seed++) {
    const drawn = randomCase(new Random(seed));
    await crossCheck(drawn, lenient).catch(() => (caught = drawn));
  }
  const { text, options } = await shrink(caught, lenient);
  expect(text.length).toBeLessThan(caught.text.length / 2);
  expect(options).toEqual({});
});
