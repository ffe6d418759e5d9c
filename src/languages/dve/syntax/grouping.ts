// Warnings of terms that group otherwise than their writer is likely to think.

import { binaryOperator, isComparison, type BinaryOperator } from "../../../model/operators.js";
import type { Diagnostics } from "../../../text/diagnostics.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { Chain } from "../../../text/syntax/terms.js";
import { showTerm } from "./term-text.js";

/** How C ranks the operators that share a level in DVE. */
const C_RANKS: Partial<Record<BinaryOperator, number>> = {
  "||": 1,
  "&&": 2,
  "|": 3,
  "^": 4,
  "&": 5,
};

const LONGEST_ECHO = 120;

export function warnOfGrouping(chain: Chain, diagnostics: Diagnostics): void {
  warnOfMix(chain, diagnostics);
  warnOfChainedComparison(chain, diagnostics);
}

function warnOfMix({ operators }: Chain, diagnostics: Diagnostics): void {
  const rank = (i: number): number => C_RANKS[binaryOperator(operators[i].text)] ?? 0;
  const tighter = operators.findIndex((_, i) => i > 0 && rank(i) > rank(i - 1));
  if (tighter < 0) return;
  const [first, second] = [operators[tighter - 1].text, operators[tighter].text];
  diagnostics.warn(
    operators[tighter],
    "operator-mix",
    `DVE reads "a ${first} b ${second} c" as "(a ${first} b) ${second} c", unlike C; add brackets`,
  );
}

function warnOfChainedComparison(chain: Chain, diagnostics: Diagnostics): void {
  const { operators, operands } = chain;
  if (!compares(operators[0])) return;
  const hasInner = operands.some((each) => each.kind === "chain" && compares(each.operators[0]));
  const outer = operators.at(hasInner ? 0 : 1);
  if (!outer) return;
  const text = showTerm(chain);
  const echo = text.length > LONGEST_ECHO ? `${text.slice(0, LONGEST_ECHO)}…` : text;
  diagnostics.warn(
    outer,
    "chained-comparison",
    `this is "${echo}", which compares the 0 or 1 of a comparison; join comparisons with &&, or add brackets`,
  );
}

function compares({ text }: Token): boolean {
  return isComparison(binaryOperator(text));
}
