// Each condition on ample sets is broken on purpose, and the random tests must notice.

import { jest } from "@jest/globals";
import { Dependencies } from "../../src/explicit/reduction/dependencies.js";
import { StubbornSets } from "../../src/explicit/reduction/stubborn-sets.js";
import { ReducedSpace } from "../../src/explicit/search/reduced-space.js";
import { SafetyProviso } from "../../src/explicit/search/safety-proviso.js";
import { compareReduction, stats } from "../../src/index.js";
import { emptySet } from "../../src/util/bit-set.js";
import { Random } from "../support/random.js";
import { differential, randomProblem } from "../support/reduction.js";
import { withSwitch } from "../support/switches.js";

withSwitch("NO_PRESEARCH");

afterEach(() => jest.restoreAllMocks());

describe("the tests bite", () => {
  const replace = (owner, method, replacement) =>
    jest.spyOn(owner.prototype, method).mockImplementation(replacement);
  function nothing() {
    return emptySet(this.footprints.length);
  }
  const { find, lookAtState } = StubbornSets.prototype;

  describe.each([
    [
      "C0",
      "an empty set",
      () =>
        replace(StubbornSets, "find", function (...given) {
          return find.apply(this, given) && { actions: [] };
        }),
    ],
    ["C1", "no conflicts", () => replace(Dependencies, "conflictsOf", nothing)],
    ["C1", "no enablers", () => replace(Dependencies, "enablersOf", nothing)],
    [
      "C2",
      "nothing visible",
      () =>
        replace(StubbornSets, "lookAtState", function (...given) {
          lookAtState.apply(this, given);
          this.forbidden.fill(0);
        }),
    ],
    [
      "C3",
      "cycles left reduced",
      () =>
        replace(ReducedSpace, "breakCycleAt", function () {
          this.stack.pop();
        }),
    ],
    ["C3", "no proviso", () => replace(SafetyProviso, "findIgnoring", () => {})],
  ])("breaking %s by %s", (condition, _, sabotage) => {
    test("changes an answer", async () => {
      sabotage();
      await expect(differential(1500)).rejects.toThrow(
        /disagrees|does not confirm|does not replay/,
      );
    });

    // An empty set changes the count of deadlocks before the self-check is reached.
    if (condition === "C0") return;
    test("fails the self-check", async () => {
      sabotage();
      let caught = false;
      for (let seed = 1; !caught && seed < 500; seed++) {
        const { model, properties, options } = randomProblem(new Random(seed), (note) => note);
        if (!(await stats(model, { maxStates: 300 })).complete) continue;
        for (const property of properties) {
          await compareReduction(model, [property], { ...options, selfCheck: true }).catch(
            ({ message }) => {
              caught ||= message.includes(`breaks ${condition}`);
            },
          );
        }
      }
      expect(caught).toBe(true);
    });
  });
});
