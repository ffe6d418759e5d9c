// What was written against a release, or saved with it, keeps working.

import { readFileSync } from "node:fs";
import { loadModel, replay, savedRuns } from "../../src/index.js";
import * as first from "../saved/release-program.js";
import * as second from "../saved/second-release-program.js";
import { dveCheck } from "../support/command.js";

const saved = (name) => JSON.parse(readFileSync(`test/saved/${name}.json`, "utf8"));

/** The path and the type of every field. The items of a list count as one. */
const fieldsOf = (value, path = "") =>
  value !== null && typeof value === "object"
    ? Object.entries(value).flatMap(([name, each]) =>
        fieldsOf(each, `${path}.${Array.isArray(value) ? "[]" : name}`),
      )
    : [`${path}: ${value === null ? "null" : typeof value}`];

describe.each([
  ["d16545e", first, saved("release-answers")],
  ["7846f78", second, saved("second-release-answers")],
])("the release %s", (_, { answers, CASES }, then) => {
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
    expect(replay(loadModel(first.CASES.lasso.text), then.documents.mean).replays).toMatchObject([
      { confirmed: true },
      { confirmed: true },
    ]));
});

// The second release has every command and flag of the first.
test.each(Object.entries(saved("second-release-flags")))(
  "%s has all its released flags",
  (command, flags) =>
    expect(dveCheck(command, "--help").stdout.match(/(?<= )--?[a-zA-Z][\w-]*/g)).toEqual(
      expect.arrayContaining(flags),
    ),
);
