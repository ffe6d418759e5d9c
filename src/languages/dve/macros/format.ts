// m4's `format`, which is C's `printf`.

const DIRECTIVE = /%([-+ 0#']*)(\*|\d*)(?:\.(\*|\d*))?(?:hh?|l)?([^]?)/g;
const RADICES: Readonly<Record<string, number>> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16 };
const MOST_DECIMALS = 90;

/** `spend` hears of each length before a text of it is made. */
export function formatted(
  template: string,
  values: readonly string[],
  fail: (problem: string) => never,
  spend: (length: number) => void,
): string {
  let next = 0;
  const text = (): string => values.at(next++) ?? "";
  const number = (form: RegExp): number => {
    const written = text();
    return written === "" || form.test(written)
      ? Number(written)
      : fail(`needs a number, not "${written}"`);
  };
  const whole = (): number => number(/^[-+]?\d+$/) | 0;

  return template.replace(
    DIRECTIVE,
    (directive, flags: string, ...parts: (string | undefined)[]) => {
      if (directive === "%%") return "%";
      const [width = 0, given] = parts
        .slice(0, 2)
        .map((part) => (part === "*" ? whole() : part === undefined ? part : Number(part)));
      const [kind, precision] = [
        parts[2] as string,
        given !== undefined && given >= 0 ? given : undefined,
      ];
      spend(Math.abs(width) + (precision ?? 0));
      const isLeft = flags.includes("-") || width < 0;
      const padded = (body: string): string =>
        isLeft ? body.padEnd(Math.abs(width)) : body.padStart(width);
      if (kind === "s") return padded(text().slice(0, precision));
      if (kind === "c") return padded(String.fromCharCode(whole() & 0xff));

      const isWhole = kind in RADICES;
      if (!isWhole && (!/[eEfFgG]/.test(kind) || (precision ?? 0) > MOST_DECIMALS))
        fail(`cannot write "${directive}"`);
      const isUnsigned = /[uoxX]/.test(kind);
      const value = isWhole
        ? isUnsigned
          ? whole() >>> 0
          : whole()
        : number(/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i);
      const isAlternative = flags.includes("#");
      const digits = isWhole
        ? wholeDigits(Math.abs(value), kind, precision, isAlternative)
        : realDigits(Math.abs(value), kind.toLowerCase(), precision ?? 6, isAlternative);
      let sign = value < 0 ? "-" : (["+", " "].find((flag) => flags.includes(flag)) ?? "");
      if (isUnsigned) sign = isAlternative && value !== 0 && /x/i.test(kind) ? "0x" : "";
      const hasZeros = flags.includes("0") && !isLeft && !(isWhole && precision !== undefined);
      const body = padded(sign + digits.padStart(hasZeros ? width - sign.length : 0, "0"));
      return /[A-Z]/.test(kind) ? body.toUpperCase() : body;
    },
  );
}

function wholeDigits(
  value: number,
  kind: string,
  precision: number = 1,
  isAlternative: boolean,
): string {
  const digits = (value === 0 ? "" : value.toString(RADICES[kind])).padStart(precision, "0");
  return isAlternative && kind === "o" && !digits.startsWith("0") ? `0${digits}` : digits;
}

function realDigits(value: number, kind: string, precision: number, keepsPoint: boolean): string {
  const pointed = (digits: string): string =>
    keepsPoint && !digits.includes(".") ? `${digits}.` : digits;
  const scientific = (decimals: number): [string, number] => {
    const [digits, exponent] = toEven(
      value.toExponential(decimals),
      value.toExponential(100),
    ).split("e");
    return [digits, Number(exponent)];
  };
  if (kind === "f") {
    if (value >= 1e21) return pointed(BigInt(value) + (0).toFixed(precision).slice(1));
    return pointed(toEven(value.toFixed(precision), value.toFixed(100)));
  }
  if (kind === "e") {
    const [digits, exponent] = scientific(precision);
    return `${pointed(digits)}e${exponent < 0 ? "-" : "+"}${`${Math.abs(exponent)}`.padStart(2, "0")}`;
  }
  const decimals = Math.max(precision, 1) - 1;
  const [, exponent] = scientific(decimals);
  const text =
    exponent < -4 || exponent > decimals
      ? realDigits(value, "e", decimals, keepsPoint)
      : realDigits(value, "f", decimals - exponent, keepsPoint);
  return keepsPoint
    ? text
    : text.replace(/\.(\d*?)0*(?=e|$)/, (_, kept: string) => kept && `.${kept}`);
}

/** JavaScript rounds a half up, and C to the even digit. `exact` has all the digits. */
function toEven(rounded: string, exact: string): string {
  const [digits] = rounded.split("e");
  const [kept, rest] = [exact.slice(0, digits.length), exact.slice(digits.length)];
  const isHalf = /^\.?50*(e|$)/.test(rest) && /[02468]$/.test(kept);
  return isHalf ? kept + rounded.slice(digits.length) : rounded;
}
