import { readFileSync } from "node:fs";
import * as library from "../src/index.js";

const filterLock = library.loadModel(readFileSync("models/filter-lock.dve", "utf8"));

test("the library exports what it must support for ever, and nothing else", () => {
  expect(Object.keys(library).sort().join(" ")).toBe(
    "InputError WARNING_CODES check compareReduction expand initialStateOf loadModel mean onCluster outline replay savedRuns stateGraph stats translate",
  );
  expect(Object.keys(filterLock)).toEqual(["file", "warnings"]);
});
