import { InputError } from "../../src/index.js";

/** The first error with which some work is refused. */
export function refusalOf(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.errors[0];
    throw error;
  }
  throw new Error("it was not refused");
}
