// The assertions of Cadence SMV, as LTL specifications. `using a prove b` makes `a -> b` of `b`.

import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { lineAt } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import { cycleIn } from "../../util/post-order.js";
import type { Elaborator } from "./elaborator.js";
import { pathTo, type Scope } from "./names.js";
import { showTerm } from "./syntax/term-text.js";
import { chained, withNames, type Statement, type TermSyntax } from "./syntax/tree.js";

type Specification = Statement & { kind: "specification" };

interface Assertion {
  /** Its names are paths from `main`, so that it can be joined with those of other instances. */
  readonly own: Specification;
  /** The premises of each `prove` that names it. */
  readonly proofs: (readonly Assertion[])[];
  assumedAt?: TermSyntax;
}

/** An assertion that is assumed gives none, but is read all the same. */
export function specificationsOfAssertions(
  statements: readonly (readonly [Statement, Scope])[],
  elaborator: Elaborator,
  diagnostics: Diagnostics,
): { proved: Specification[]; assumed: Specification[] } {
  const all: Assertion[] = [];
  const titled = new Map<string, Assertion>();
  const pathOf = (title: TermSyntax, scope: Scope): string =>
    elaborator.pathOf(title, scope, false) ??
    refuse(title.token, "the name of an assertion has only constant indices");

  function add({ section, title, formula }: Statement & { kind: "assertion" }, scope: Scope): void {
    const { entries, symbols } = elaborator.names;
    const qualified = withNames(formula, (token) => {
      const text = pathTo(scope.path, token.text);
      return symbols.has(token.text) && !entries.has(text)
        ? undefined
        : { kind: "name", token: { ...token, text } };
    });
    const name = title && { ...title.token, text: pathOf(title, scope) };
    const earlier = name && titled.get(name.text);
    if (earlier)
      refuse(
        name,
        `there is already an assertion "${name.text}", in line ${lineAt(earlier.own.section)}`,
      );
    all.push({
      own: {
        kind: "specification",
        section: { ...section, text: "LTLSPEC" },
        name,
        formula: qualified,
      },
      proofs: [],
    });
    if (name) titled.set(name.text, all[all.length - 1]);
  }

  /** The name of an array or an instance stands for all in it. */
  function named(title: TermSyntax, scope: Scope): Assertion[] {
    const path = pathOf(title, scope);
    const one = titled.get(path);
    const found = one
      ? [one]
      : [...titled].flatMap(([each, assertion]) =>
          each.startsWith(`${path}[`) || each.startsWith(`${path}.`) ? assertion : [],
        );
    if (found.length === 0)
      refuse(
        title.token,
        `there is no assertion "${showTerm(title)}"${suggestion(path, titled.keys())}`,
      );
    return found;
  }

  function relate(statement: Statement, scope: Scope): void {
    if (statement.kind === "assumption")
      for (const title of statement.titles)
        for (const each of named(title, scope)) each.assumedAt = title;
    if (statement.kind !== "proof") return;
    const premises = statement.premises.flatMap((title) => named(title, scope));
    for (const goal of statement.goals.flatMap((title) => named(title, scope)))
      goal.proofs.push([...new Set(premises)]);
  }

  for (const [each, scope] of statements)
    if (each.kind === "assertion") diagnostics.attempt(() => add(each, scope));
  for (const [each, scope] of statements) diagnostics.attempt(() => relate(each, scope));
  diagnostics.attempt(() => refuseCircularProof(all));
  const proved = all.filter(({ assumedAt }) => !assumedAt);
  const used = new Set(proved.flatMap(({ proofs }) => proofs.flat()));
  for (const each of all)
    if (each.assumedAt && !used.has(each))
      diagnostics.warn(
        each.assumedAt.token,
        "unused-assumption",
        `"${each.own.name?.text}" is assumed, but counts only where "using" names it, and none does`,
      );
  return {
    proved: proved.flatMap(({ own, proofs }) =>
      proofs.length > 0 ? proofs.map((each) => withPremises(own, each)) : own,
    ),
    assumed: all.flatMap(({ own, assumedAt }) => (assumedAt ? own : [])),
  };
}

function withPremises(own: Specification, premises: readonly Assertion[]): Specification {
  const formulas = premises.map((each) => each.own.formula);
  if (formulas.length === 0) return own;
  return {
    ...own,
    formula: chained("->", [
      formulas.length > 1 ? chained("&", formulas) : formulas[0],
      own.formula,
    ]),
  };
}

/** Each step of it could hold, although all its assertions are false. */
function refuseCircularProof(all: readonly Assertion[]): void {
  const circle = cycleIn(all, ({ proofs, assumedAt }) => (assumedAt ? [] : proofs.flat()));
  if (!circle) return;
  const names = [...circle.slice(0, 8), circle[0]].map(({ own }) => `"${own.name?.text}"`);
  refuse(circle[0].own.section, `this proof is circular: ${names.join(" is proved using ")}`);
}
