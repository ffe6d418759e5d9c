// The entry point of the thread on which the explicit engine races.

import { answerTask } from "../host/in-worker.js";
import { checkSome, worthOfOutcome } from "./check.js";
import { loadModel } from "./load-model.js";
import { Worth, type RaceTask } from "./race/race.js";
import { stats } from "./stats.js";

answerTask(async ({ text, loading, question, options, isAnswered }: RaceTask) => {
  const model = loadModel(text, loading);
  const result =
    question === "count"
      ? await stats(model, options)
      : (await checkSome(model, question.properties, options, question.index)).results[0];
  if ("verdict" in result ? worthOfOutcome(result) === Worth.final : result.complete)
    Atomics.store(isAnswered, 0, 1);
  // The other thread has the same warnings, and more.
  delete (result as { warnings?: unknown }).warnings;
  return result;
});
