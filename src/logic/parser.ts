import { VALUE_PRECEDENCE } from "../model/operators.js";
import { refuse } from "../text/diagnostics.js";
import { InputError } from "../text/input-error.js";
import { MAX_EXPRESSION_DEPTH } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { Matcher } from "../text/syntax/matcher.js";
import type { Token } from "../text/syntax/scanner.js";
import type { Precedence } from "../text/syntax/precedence.js";
import { termSyntax } from "../text/syntax/term-syntax.js";
import { readTerm, subtermsOf, type Chain, type Term } from "../text/syntax/terms.js";
import type { AtomReader } from "./atom-reader.js";
import {
  quantified,
  type BinaryKind,
  type Formula,
  type Quantifier,
  type UnaryKind,
} from "./formula.js";
import { formulaGrammar } from "./grammar.js";
import { isQuantifier } from "./quantifiers.js";
import { isModality, scanFormula } from "./scanner.js";

type InfixKind = BinaryKind | "&&" | "||";

const PREFIXES = new Map<string, UnaryKind>([
  ["!", "!"],
  ["not", "!"],
  ["X", "X"],
  ["F", "F"],
  ["<>", "F"],
  ["G", "G"],
  ["[]", "G"],
  ["Y", "Y"],
  ["Z", "Z"],
  ["O", "O"],
  ["H", "H"],
]);
const INFIXES = new Map<string, InfixKind>([
  ["U", "U"],
  ["R", "R"],
  ["V", "R"],
  ["W", "W"],
  ["M", "M"],
  ["S", "S"],
  ["T", "T"],
  ["&&", "&&"],
  ["&", "&&"],
  ["and", "&&"],
  ["/\\", "&&"],
  ["||", "||"],
  ["|", "||"],
  ["or", "||"],
  ["\\/", "||"],
  ["->", "->"],
  ["=>", "->"],
  ["imply", "->"],
  ["<->", "<->"],
  ["<=>", "<->"],
]);
const LEVELS: Record<InfixKind, number> = {
  "->": 1,
  "<->": 1,
  "||": 2,
  "&&": 3,
  U: 4,
  R: 4,
  W: 4,
  M: 4,
  S: 4,
  T: 4,
};
const PREFIX_LEVEL = 5;

/** Spot's precedence, with the operators of values binding more tightly than all of it. */
const PRECEDENCE: Precedence = {
  infix(spelling: string): number {
    const kind = INFIXES.get(spelling);
    return kind ? LEVELS[kind] : PREFIX_LEVEL + VALUE_PRECEDENCE.infix(spelling);
  },
  prefix: (spelling) =>
    PREFIX_LEVEL +
    (PREFIXES.has(spelling) || /^([AE]|<a>|\[a\])$/.test(spelling)
      ? 0
      : VALUE_PRECEDENCE.prefix(spelling)),
};

/** The connectives that mean the same inside a value, as in `(p && q) + r < 2`. */
const ALSO_IN_VALUES = new Set(["!", "not", "&&", "and", "||", "or"]);

const matcher = new Matcher({
  ...termSyntax(formulaGrammar),
  hint: ({ text }, wanted) =>
    /^[URVWM]$/.test(text) && wanted.includes("an expression")
      ? `, which is a temporal operator; a name of that letter needs quotes, as in "${text}" > 0`
      : "",
});

export interface FormulaOptions {
  /** Names the kind of formula, if temporal operators have no place in it. */
  readonly stateOnly?: string;
  readonly isCtl?: boolean;
  /** With `stateOnly`, in a language that has inputs and next values: whether they may be read. */
  readonly allows?: "state" | "inputs" | "step";
}

export function parseFormula(span: Span, atoms: AtomReader, options: FormulaOptions = {}): Formula {
  try {
    return readFormula(span, atoms, options);
  } catch (error) {
    const quantifier =
      error instanceof InputError &&
      !options.isCtl &&
      scanFormula(span, atoms, true).find((token) => isQuantifier(token) || isModality(token));
    if (quantifier)
      refuse(
        quantifier,
        `${isModality(quantifier) ? "this is a modality" : `"${quantifier.text}" is a path quantifier`}, so this is a CTL formula; check it with --ctl`,
      );
    throw error;
  }
}

function readFormula(span: Span, atoms: AtomReader, { stateOnly, isCtl }: FormulaOptions): Formula {
  const tokens = scanFormula(span, atoms, isCtl);

  /** In CTL, only what is `inPath` may have temporal operators. */
  function kindOf<K extends string>(
    operator: Token,
    kinds: ReadonlyMap<string, K>,
    inPath: boolean,
  ): K | undefined {
    const kind = kinds.get(operator.text);
    if (isCtl && kind && /[A-Z]/.test(kind) && !inPath) {
      refuse(
        operator,
        `in CTL "${operator.text}" needs A or E, as in AG p or E[p U q]; an LTL formula is checked with --ltl`,
      );
    }
    if (stateOnly && kind && /[A-Z]/.test(kind)) {
      refuse(operator, `${stateOnly} speaks of one state and cannot use "${operator.text}"`);
    }
    return kind;
  }

  function convert(term: Term, depth: number, inPath: boolean): Formula {
    const { token } = term;
    if (depth > MAX_EXPRESSION_DEPTH)
      refuse(token, `operators are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
    if (term.kind === "bracketed") return convert(term.inner, depth, inPath);
    if (term.kind === "literal" && token.kind === "symbol")
      return { kind: "constant", value: token.text === "true" };
    if (term.kind === "chain" && INFIXES.has(term.operators[0].text))
      return chain(term, depth, inPath);
    if (term.kind === "prefixed" && isQuantifier(token))
      return quantified(token.text as Quantifier, convert(term.operand, depth + 1, true));
    if (term.kind === "prefixed" && isModality(token) && atoms.stepsOf)
      return {
        kind: token.text === "<a>" ? "<>" : "[]",
        action: atoms.stepsOf(token.action),
        operand: convert(term.operand, depth + 1, false),
      };
    const kind = term.kind === "prefixed" && kindOf(token, PREFIXES, inPath);
    if (kind) return { kind, operand: convert(term.operand, depth + 1, inPath) };
    if (atoms.names) checkValue(term);
    return atoms.read(term);
  }

  function chain(term: Chain, depth: number, inPath: boolean): Formula {
    const { operands, operators } = term;
    const kinds = operators.map((operator) => kindOf(operator, INFIXES, inPath));
    const [kind] = kinds;
    if (kind === "&&" || kind === "||")
      return { kind, operands: operands.map((each) => convert(each, depth + 1, inPath)) };
    return operands
      .map((each, i) => convert(each, depth + i + 1, inPath))
      .reduceRight((right, left, i) => ({ kind: kinds[i] as BinaryKind, left, right }));
  }

  return convert(
    readTerm(matcher.matchText(tokens, span, "Expr", "formula"), PRECEDENCE),
    0,
    false,
  );
}

function checkValue(term: Term): void {
  if (term.kind === "prefixed") checkInsideValue(term.token, PREFIXES);
  if (term.kind === "chain")
    for (const operator of term.operators) checkInsideValue(operator, INFIXES);
  subtermsOf(term).forEach(checkValue);
}

function checkInsideValue(operator: Token, ofFormulas: ReadonlyMap<string, unknown>): void {
  const { text } = operator;
  if (isModality(operator)) refuse(operator, "a modality cannot stand inside a value");
  if (!(ofFormulas.has(text) || isQuantifier(operator)) || ALSO_IN_VALUES.has(text)) return;
  const advice =
    text === "&" || text === "|" ? "; for the bitwise operator, put the atom in double quotes" : "";
  refuse(operator, `"${text}" joins formulas and cannot stand inside a value${advice}`);
}
