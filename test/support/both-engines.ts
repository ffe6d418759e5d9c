// The two engines as each other's check, on the random cases of `cross-check.ts`.

import assert from "node:assert";
import { check, loadModel, stats } from "../../src/index.js";
import { crossCheck } from "./cross-check.js";

const MOST_STATES = 3000;

/** Without the options that only the explicit engine has. */
export function forSymbolicEngine(drawn) {
  const { overflow, deadVariables, fairness, fairWhen, shortest } = drawn.options;
  return {
    ...drawn,
    options: { overflow, deadVariables, fairness, fairWhen, shortest, engine: "symbolic" },
  };
}

/** Throws where they differ. Gives the verdict, or nothing if the model is too large. */
export async function compareEngines(drawn) {
  const symbolic = forSymbolicEngine(drawn);
  const { text, kind, formula, propositions, options } = symbolic;
  const model = loadModel(text, { overflow: options.overflow });
  const count = async (engine) => {
    const { deadVariables } = options;
    const { complete, states, transitions, deadlocks, faults } = await stats(model, {
      engine,
      deadVariables,
      maxStates: MOST_STATES,
    });
    return { complete, states, transitions, deadlocks, faults };
  };
  // With dead variables kept, since a formula may read them.
  if (!(await stats(model, { maxStates: MOST_STATES })).complete) return undefined;
  const counts = await count("explicit");
  assert.deepStrictEqual(await count("symbolic"), counts);
  await crossCheck(symbolic);

  const properties = kind === "safety" ? [] : [{ kind: kind === "hoa" ? "ltl" : kind, formula }];
  const vacuity = ["ltl", "ctl"].includes(kind);
  const answer = async (engine) =>
    (
      await check(model, properties, {
        ...options,
        propositions,
        vacuity,
        reduction: "none",
        engine,
      })
    ).results[0];
  const [expected, found] = [await answer("explicit"), await answer("symbolic")];
  // Where there is both a fault and a violation, either may be met first.
  const isEither = [expected, found].every(({ verdict }) =>
    ["fault", "violated"].includes(verdict),
  );
  if (!isEither) assert.equal(found.verdict, expected.verdict);
  assert.equal(found.noFairRun, expected.noFairRun);
  if (expected.vacuity?.complete && found.vacuity?.complete)
    assert.equal(found.vacuous, expected.vacuous);
  if (
    options.shortest &&
    found.shortest &&
    found.verdict === expected.verdict &&
    counts.faults === 0 &&
    expected.trace.loop === null &&
    kind !== "ltl"
  )
    assert.equal(found.trace.states.length, expected.trace.states.length);
  return found.verdict;
}
