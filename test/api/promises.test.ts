// What was written against the release, or saved with it, keeps working.

import { readFileSync } from "node:fs";
import { loadModel, replay, savedRuns } from "../../src/index.js";
import { answers, CASES } from "../saved/release-program.js";

const then = JSON.parse(readFileSync("test/saved/release-answers.json", "utf8"));

/** The path and the type of every field. The items of a list count as one. */
const fieldsOf = (value, path = "") =>
  value !== null && typeof value === "object"
    ? Object.entries(value).flatMap(([name, each]) =>
        fieldsOf(each, `${path}.${Array.isArray(value) ? "[]" : name}`),
      )
    : [`${path}: ${value === null ? "null" : typeof value}`];

test("a program written against its library gets the same values, and finds every field", async () => {
  const now = JSON.parse(JSON.stringify(await answers()));
  expect(now.values).toMatchObject(then.values);
  expect(now.codes).toEqual(expect.arrayContaining(then.codes));
  const fields = new Set(fieldsOf(now.documents));
  expect([...new Set(fieldsOf(then.documents))].filter((each) => !fields.has(each))).toEqual([]);
});

test.each(Object.keys(CASES))("its saved result %s replays, and opens whole", (name) => {
  const report = then.documents.reports[name];
  // The options of loading come from the result.
  const model = loadModel(CASES[name].text, { file: CASES[name].loading?.file });
  const traces = report.results.flatMap(({ trace }) => trace ?? []);
  expect(replay(model, report).replays.map(({ confirmed }) => confirmed)).toEqual(
    traces.map(() => true),
  );
  expect(
    savedRuns(model, report).map(({ states, steps, loop }) => ({
      states: states.map(({ values }) => values),
      steps,
      loop,
    })),
  ).toEqual(traces.map(({ states, steps, loop }) => ({ states, steps, loop })));
});

test("its saved cycles of mean cost replay", () =>
  expect(replay(loadModel(CASES.lasso.text), then.documents.mean).replays).toMatchObject([
    { confirmed: true },
    { confirmed: true },
  ]));
