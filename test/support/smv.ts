import { check, loadModel } from "../../src/index.js";

/** `MODULE main` is added, unless the text has it. */
export const smv = (text, options = {}) =>
  loadModel(text.includes("MODULE main") ? text : `MODULE main ${text}`, {
    file: "m.smv",
    ...options,
  });

export const resultsOf = async (text, properties, options) =>
  (await check(smv(text), properties, options)).results;

/** In the dialect that is given, so that a slip in a test cannot be read as the other one. */
export async function answersOf(text, dialect = "nusmv") {
  const { results } = await check(smv(text, { dialect }));
  return results.map(({ verdict, value }) => value ?? verdict);
}

export const COUNTER = "VAR x : 0..3; ASSIGN init(x) := 0; next(x) := (x + 1) mod 4;";
