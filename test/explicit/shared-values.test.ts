import { GoalSpace } from "../../src/explicit/product/goal-space.js";
import { Memory } from "../../src/explicit/store/memory.js";

import { OutOfMemory } from "../../src/host/limits.js";
import { Region } from "../../src/memory/region.js";

test("2^32 faults are not taken for none", () => {
  const system = { width: 1, current: Int32Array.of(7), faults: 2 ** 30, expand: (count) => count };
  const space = new GoalSpace(system, { deadlock: false, fault: false }, new Memory());
  for (let state = 0; state < 4; state++, system.current[0]++) space.expand(0);
  expect(space.counts).toEqual({ deadlocks: 0, faults: 2 ** 32, firstFaulty: Int32Array.of(7) });
});

describe("a region that outgrows its buffer", () => {
  const [first, second] = [new Region(), new Region()];
  second.adopt(first.share());
  second.ensure(1001)[1000] = 7;

  test("ends the search while other threads use it", () => {
    second.isPinned = true;
    expect(() => second.ensure(2 ** 30 + 1)).toThrow(OutOfMemory);
  });

  test("otherwise keeps what they wrote beyond this thread's view", () => {
    expect(first.ensure(2 ** 30 + 1)[1000]).toBe(7);
  });
});
