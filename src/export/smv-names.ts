import type { Bit, Field } from "../interfaces/boolean-model.js";

/** NuSMV's, besides those without a small letter. */
const RESERVED = new Set(
  `process array of boolean integer real word word1 bool signed unsigned extend resize sizeof uwconst swconst
  case esac mod next init union in xor xnor self count abs max min toint floor typeof running main
  Word Integer Real`.split(/\s+/),
);

/** Distinct identifiers that stay close to the user's names. None has a `$`. */
export class SmvNames {
  private readonly taken = new Set<string>();
  private readonly ofFields = new Map<Field, string>();

  fresh(text: string, isSuffixed: boolean = false): string {
    const plain = text
      .replace(/\W+$/, "")
      .replace(/\W+/g, "_")
      .replace(/^(?![A-Za-z_])/, "_");
    const stem = !isSuffixed && (RESERVED.has(plain) || !/[a-z]/.test(plain)) ? `${plain}_` : plain;
    let name = stem;
    for (let i = 2; this.taken.has(name); i++) name = `${stem}_${i}`;
    this.taken.add(name);
    return name;
  }

  /** A Boolean keeps its name. Otherwise `x#0` is the lowest bit of `x`. */
  of({ field, position }: Bit): string {
    const isBoolean =
      typeof field.values !== "bigint" && field.values[0] === false && field.width === 1;
    const name = this.ofFields.get(field) ?? this.fresh(field.name, !isBoolean);
    this.ofFields.set(field, name);
    return isBoolean ? name : `${name}#${position}`;
  }
}
