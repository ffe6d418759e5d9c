import type { TermPool } from "../../../model/terms/term-pool.js";
import { refuse } from "../../../text/diagnostics.js";
import { MAX_WORD_WIDTH } from "../../../text/limits.js";
import type { Token } from "../../../text/syntax/scanner.js";
import { numberOf } from "./operators.js";
import { FIRST_SYMBOL, INTEGER, type Scalar } from "./value.js";

const BASES: Readonly<Record<string, { prefix: string; digits: RegExp; bits?: number }>> = {
  b: { prefix: "0b", digits: /^[01]+$/, bits: 1 },
  o: { prefix: "0o", digits: /^[0-7]+$/, bits: 3 },
  d: { prefix: "", digits: /^\d+$/ },
  h: { prefix: "0x", digits: /^[\da-f]+$/, bits: 4 },
};

/** After a minus sign an integer may be one larger. */
export function literalOf(token: Token, terms: TermPool, isNegated: boolean = false): Scalar {
  const { text } = token;
  const word = /^0([us]?)([bodh])(\d*)_(.*)/.exec(text.toLowerCase());
  if (!word) {
    if (Number(text) >= FIRST_SYMBOL + BigInt(isNegated))
      refuse(
        token,
        "an integer has 32 bits; for a larger number use a word, as in 0ud64_5000000000",
      );
    return numberOf(INTEGER, terms.constant(Number(text)), terms);
  }

  const [, sign, base, written, rest] = word;
  const { prefix, digits: pattern, bits } = BASES[base];
  const [digits, isSigned] = [rest.replaceAll("_", ""), sign === "s"];
  if (!pattern.test(digits)) refuse(token, "this word constant lacks the digits of its base");
  if (written === "" && !bits)
    refuse(token, "a decimal word constant needs its width, as in 0ud8_12");
  const width = written === "" ? digits.length * (bits ?? 0) : Number(written);
  if (width < 1 || width > MAX_WORD_WIDTH) refuse(token, `a word has 1 to ${MAX_WORD_WIDTH} bits`);
  const value = digits.length > 2 * MAX_WORD_WIDTH ? undefined : BigInt(prefix + digits);
  const most = isSigned && !bits ? 1n << BigInt(width - 1) : (1n << BigInt(width)) - 1n;
  if (value === undefined || value > most)
    refuse(token, `this constant does not fit into ${width} bits`);
  return numberOf({ kind: "word", width, isSigned }, terms.constant(value), terms);
}
