import { LassoStaysOpen } from "../../interfaces/engine.js";
import type { ReductionOptions } from "../../interfaces/search-options.js";

/** Works out an answer; and again without resetting dead variables, if its lasso does not close with their real values. */
export async function withRealLassos<Options extends ReductionOptions, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(options);
  } catch (error) {
    if (!(error instanceof LassoStaysOpen)) throw error;
    return work({ ...options, deadVariables: false });
  }
}
