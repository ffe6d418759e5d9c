import type { Formula } from "../formula.js";
import { allOccurrences, findingsBy, unexamined, type Strengthening } from "./findings.js";
import { strengthened, withoutEquivalences } from "./occurrences.js";

/** Each labels only the parts that have changed. */
const MOST_LABELLINGS = 100;

/** For a formula that holds. `holds` gives nothing if it cannot tell. */
export async function vacuityInCtl(
  written: Formula,
  holds: (variant: Formula) => Promise<boolean | undefined>,
): Promise<Strengthening> {
  const formula = withoutEquivalences(written);
  if (!formula) return unexamined(written);
  let labellings = 0;
  return findingsBy(
    formula,
    allOccurrences(formula),
    async (set) => (++labellings > MOST_LABELLINGS ? undefined : holds(strengthened(formula, set))),
    true,
  );
}
