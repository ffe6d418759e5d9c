// Gives each declaration of a scope its meaning.

import { cellCountOf, isScalar, valueCountOf, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { MAX_INITIAL_STATES, MAX_STATE_VALUES } from "../../../text/limits.js";
import { wholeText } from "../../../text/source.js";
import { isBareName, referenceTo } from "../../../text/syntax/terms.js";
import { parseExpression } from "../syntax/phrases.js";
import type { ChannelSyntax, DeclarationSyntax, VariableSyntax } from "../syntax/tree.js";
import { constantCells, type Checker } from "./checker.js";
import { initialValueOf } from "./literals.js";
import { checkRoutine } from "./routines.js";
import type { Meaning, Routine } from "./scope.js";
import { checkBlock } from "./statements.js";
import type { ChannelDeclaration, Typed, VariableDeclaration } from "./tree.js";
import { defaultOf, enumsIn, indexOf, isSize, sizeOf, typeOf, typeOfVariable } from "./types.js";

/** Global declarations that wait for later ones. */
const LONGEST_CHAIN = 100;

export class Declarations {
  /** Those that a parameter could replace. */
  readonly constantNames = new Set<string>();
  private depth = 0;

  /** Parameters replace the values of constants. */
  constructor(private readonly parameters: ReadonlyMap<string, string>) {}

  /**
   * A global is known everywhere, and is checked when it is first needed. A local of the `owner` is
   * known from its declaration on, so its own initial value may read the global that it hides.
   */
  declare(checker: Checker, declarations: readonly DeclarationSyntax[], owner?: string): void {
    const { scope, diagnostics } = checker;
    const types = new Set(
      declarations.flatMap((each) =>
        each.kind === "channel" ? (each.items ?? []) : "type" in each ? each.type : [],
      ),
    );
    const names = new Map(
      declarations.flatMap((each) => (each.kind === "type" ? [[each.type, each.name.text]] : [])),
    );
    for (const [tokens, type] of [...types].flatMap((each) => enumsIn(each, names.get(each))))
      tokens.forEach((name, i) =>
        diagnostics.attempt(() => scope.declare(name, { kind: "constant", type, cells: [i] })),
      );
    for (const syntax of declarations) {
      const check = (): Meaning =>
        diagnostics.attempt(() => this.meaningOf(checker, syntax, owner)) ?? { kind: "broken" };
      const meaning = owner === undefined ? check : check();
      diagnostics.attempt(() => scope.declare(syntax.name, meaning));
    }
  }

  private meaningOf(
    checker: Checker,
    syntax: DeclarationSyntax,
    owner: string | undefined,
  ): Meaning {
    if (this.depth >= LONGEST_CHAIN)
      refuse(syntax.name, `more than ${LONGEST_CHAIN} declarations in a row depend on a later one`);
    this.depth++;
    try {
      switch (syntax.kind) {
        case "type":
          return { kind: "type", type: typeOf(checker, syntax.type, syntax.name.text) };
        case "variable":
          return this.variable(checker, syntax, owner);
        case "channel":
          return { kind: "channel", channel: channel(checker, syntax, owner) };
        default:
          return {
            kind: syntax.kind === "expression" ? "function" : "procedure",
            syntax,
            scope: checker.scope,
          };
      }
    } finally {
      this.depth--;
    }
  }

  private variable(checker: Checker, syntax: VariableSyntax, owner: string | undefined): Meaning {
    const { name, isConstant, dimensions } = syntax;
    const type = typeOfVariable(checker, syntax);
    const isReplaceable = isConstant && isScalar(type);
    if (isReplaceable) this.constantNames.add(name.text);
    const given = isReplaceable ? this.parameters.get(name.text) : undefined;
    const term =
      given === undefined
        ? syntax.initial
        : parseExpression(wholeText(`parameter ${name.text}`, given));
    if (syntax.isInput && !term)
      refuse(
        name,
        `the input "${name.text}" has no value; give it one here, or with -D ${name.text}=…`,
      );

    const isAny =
      term &&
      isBareName(term) &&
      term.token.text === "any" &&
      !checker.scope.has("any") &&
      !isConstant;
    if (isAny && valueCountOf(type) > MAX_INITIAL_STATES)
      refuse(
        term.token,
        `with "any" for "${name.text}" there are more than ${MAX_INITIAL_STATES} initial states`,
      );
    const initial: Typed | "any" = isAny
      ? "any"
      : term
        ? initialValueOf(checker, term, type, `"${name.text}"`)
        : {
            kind: "constant",
            cells: defaultOf(type, name, `"${name.text}"`),
            type,
            syntax: referenceTo(name),
          };
    const constant = isConstant
      ? constantCells(checker, initial as Typed, `the initial value of "${name.text}"`)
      : undefined;
    if (constant && isScalar(type))
      return { kind: "constant", type: narrowed(type, constant[0]), cells: constant };
    const leaf = type.kind === "array" ? type.element : type;
    const isPlain =
      leaf.kind === "number" &&
      leaf.cast !== undefined &&
      dimensions.every((each) => isSize(checker, each));
    const variable: VariableDeclaration = { name, owner, type, isPlain, initial, constant };
    return { kind: "variable", variable };
  }
}

/** A constant number is known to be just that. */
export function narrowed(type: Type, value: number): Type {
  return type.kind === "number"
    ? { ...type, range: { min: value, max: value }, cast: undefined }
    : type;
}

/** One that is never called has its errors too, if the types of its parameters are known. */
export function checkUncalled(checker: Checker, routine: Routine): void {
  const { syntax, scope } = routine;
  // An expression without parameters may be there to be observed.
  if (syntax.kind === "procedure" || syntax.parameters.length > 0)
    checker.diagnostics.warn(
      syntax.name,
      "unused-procedure",
      `"${syntax.name.text}" is never used`,
    );
  const types = syntax.parameters.flatMap(({ type }) =>
    type ? typeOf(checker.within(scope), type) : [],
  );
  if (types.length === syntax.parameters.length)
    checkRoutine(checker, syntax.name, routine, types, (inner) =>
      syntax.kind === "expression" ? inner.value(syntax.body) : checkBlock(inner, syntax.body),
    );
}

function channel(
  checker: Checker,
  syntax: ChannelSyntax,
  owner: string | undefined,
): ChannelDeclaration {
  const { name, dimensions, isLossy, isUnordered } = syntax;
  const items = syntax.items?.map((each) => typeOf(checker, each));
  const last = dimensions.at(-1);
  const hasCapacity = last !== undefined && isSize(checker, last);
  const capacity = hasCapacity ? sizeOf(checker, last.first, name.text, 0) : 0;
  const indices = dimensions
    .slice(0, hasCapacity ? -1 : undefined)
    .map((each) => indexOf(checker, each, name));
  if (capacity > 0 && !items)
    refuse(
      name,
      `a buffered channel needs a type, as in "channel {byte} ${name.text}[${capacity}]"`,
    );
  if (capacity === 0 && (isLossy || isUnordered))
    refuse(
      name,
      `only a channel with a capacity can be ${isLossy ? "lossy" : "unordered"}, as in "${name.text}[2]"`,
    );
  const count = indices.reduce((product, index) => product * valueCountOf(index), 1);
  const cells = (items ?? []).reduce((sum, item) => sum + cellCountOf(item), 0);
  if (count * (1 + capacity * cells) > MAX_STATE_VALUES)
    refuse(name, `with "${name.text}" a state holds more than ${MAX_STATE_VALUES} values`);
  return { name, owner, indices, items, capacity, isLossy, isUnordered };
}
