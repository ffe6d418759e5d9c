import type { Precedence } from "../../../text/syntax/precedence.js";
import { isTemporal, type Dialect } from "./lexicon.js";

/** In the tables, `AG` stands for every unary temporal operator, and `negative` for the unary minus. */
const LOOSEST_FIRST: Readonly<Record<Dialect, string>> = {
  nusmv: `-> , <-> , ? , | xor xnor , & , U V S T BU , AG , = != < <= > >= , in , union , .. ,
    << >> , + - , * / mod , :: , ! negative`,
  old: `-> , <-> , ? , | xor xnor , & , U V S T BU , AG ! , = != < <= > >= , union , in , .. ,
    mod , << >> , + - , * / , :: , negative`,
  cadence: `? , -> , <-> , | xor , & , U V S T BU , AG ! , = != < <= > >= , in , union , .. , mod ,
    + - , * / << >> , :: , negative`,
};

export function precedenceOf(dialect: Dialect): Precedence {
  const levels = new Map(
    LOOSEST_FIRST[dialect].split(",").flatMap((row, level) =>
      row
        .trim()
        .split(" ")
        .map((operator) => [operator, level + 1]),
    ),
  );
  const levelOf = (operator: string): number => levels.get(operator) as number;
  return {
    infix: levelOf,
    prefix: (operator) =>
      levelOf(isTemporal(operator) ? "AG" : operator === "-" ? "negative" : "!"),
  };
}

/** Directly inside `E[…]` and `A[…]`, each side of the `U` is a whole formula. */
export function splittingAtUntil({ infix, prefix }: Precedence): Precedence {
  return { prefix, infix: (operator) => (isUntil(operator) ? 0 : infix(operator)) };
}

export function isUntil(operator: string): boolean {
  return operator === "U" || operator === "BU";
}
