import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import type { Elaborator } from "./elaborator.js";
import type { Scope } from "./names.js";
import type { Statement } from "./syntax/tree.js";

/** In Cadence SMV, `x := e` defines an `x` that is not declared. Gives the other statements. */
export function withoutImplicitSignals<Placed extends readonly [Statement, Scope]>(
  statements: readonly Placed[],
  elaborator: Elaborator,
  diagnostics: Diagnostics,
): Placed[] {
  const { names } = elaborator;
  const defining = new Set<Placed>();
  const checks: (() => void)[] = [];
  function define(placed: Placed): void {
    const [statement, scope] = placed;
    if (statement.kind !== "assignment" || statement.moment) return;
    const { target, value: body } = statement;
    const path = elaborator.pathOf(target, scope, true);
    if (path === undefined || names.entries.has(path)) return;
    names.declare(path, { kind: "definition", token: target.token, body, scope });
    defining.add(placed);
    checks.push(() => {
      // Each use of a definition would choose again.
      if (elaborator.read(body, scope).value.kind === "set")
        refuse(
          target.token,
          `"${path}" is assigned a choice of values, and so needs a declaration`,
        );
    });
  }
  for (const each of statements) diagnostics.attempt(() => define(each));
  for (const check of checks) diagnostics.attempt(check);
  return statements.filter((each) => !defining.has(each));
}
