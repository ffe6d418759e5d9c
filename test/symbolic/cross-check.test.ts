import { forEachSeed } from "../support/random.js";
import { randomSmv } from "../support/random-smv.js";
import { crossCheckSmv } from "../support/smv-cross-check.js";

afterEach(() => delete process.env.DVE_CHECK_COLLECT_EAGERLY);

test.each([
  ["as it is", 60, {}],
  ["with faults", 40, { faults: true }],
  ["on the cone of influence", 40, { usesCone: true }],
  ["with collection and reordering every few nodes", 12, { isEager: true }],
])("the engine agrees with brute force %s", async (name, count, { faults, usesCone, isEager }) => {
  if (isEager) process.env.DVE_CHECK_COLLECT_EAGERLY = "1";
  const verdicts = new Set();
  await forEachSeed(count, async (random, note) => {
    // Each variant gets models of its own.
    for (let i = 0; i < name.length; i++) random.next();
    const text = note(randomSmv(random, { mostStates: 24, faults }));
    for (const verdict of await crossCheckSmv(text, { usesCone })) verdicts.add(verdict);
  });
  expect([...verdicts].sort()).toEqual([...(faults ? ["fault"] : []), "holds", "violated"]);
});
