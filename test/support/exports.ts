// An export, read back, against the model that it was made of. Each function gives the verdicts.

import assert from "node:assert";
import { check, exportModel, loadModel, stats } from "../../src/index.js";

const answersOf = ({ results }) => results.map(({ verdict, value }) => value ?? verdict);

export async function compareSmvExport(
  model,
  { properties, ...options } = {},
  variableReduction = true,
) {
  const counts = await stats(model, { maxStates: 3000 });
  if (!counts.complete) return [];
  const report = await check(model, properties, { ...options, reduction: "none" });
  const expected = answersOf(report);
  if (
    counts.store !== "bdd" &&
    report.results.some(({ kind, noFairRun }) => kind === "ctl" && noFairRun)
  )
    return assert
      .rejects(exportModel(model, "smv", { properties, ...options }), /no run meets/)
      .then(() => []);
  const { text, fault, before, after, warnings } = await exportModel(model, "smv", {
    properties,
    ...options,
    variableReduction,
  });
  if (counts.faults > 0 || expected.includes("fault")) assert.ok(fault);
  // An atom may also have a fault where a check does not look.
  if (fault) return ["fault"];
  assert.ok(variableReduction ? after.bits <= before.bits : after.bits === before.bits);
  assert.ok(!warnings.some(({ code }) => code === "not-exported"));

  const flat = loadModel(text, { file: "flat.smv", dialect: "nusmv" });
  const { states, transitions, deadlocks } = await stats(flat);
  const repeats = counts.store === "bdd" ? 0 : counts.deadlocks;
  assert.deepEqual([states, deadlocks], [counts.states, counts.deadlocks - repeats]);
  if (!Number.isNaN(transitions + counts.transitions))
    assert.equal(transitions, counts.transitions + repeats);
  assert.deepEqual(answersOf(await check(flat)), expected);
  return expected;
}

/** For a case of `cross-check.ts`. */
export function compareDveExport({
  text,
  kind,
  formula,
  propositions,
  options: { overflow, fairWhen, deadVariables },
}) {
  const properties =
    kind === "safety"
      ? []
      : [kind === "deadlock" ? { kind } : { kind: kind === "hoa" ? "ltl" : kind, formula }];
  return compareSmvExport(
    loadModel(text, { overflow }),
    { properties, propositions, fairWhen },
    deadVariables,
  );
}
