// The loops of Cadence SMV, written out.

import { refuse } from "../../text/diagnostics.js";
import { MAX_UNROLLED } from "../../text/limits.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { Elaborator } from "./elaborator.js";
import type { Scope } from "./names.js";
import { withNames, type Statement, type TermSyntax } from "./syntax/tree.js";

export class Unrolling {
  private size = 0;

  constructor(private readonly elaborator: Elaborator) {}

  /** One at a time, so that a loop knows what is declared before it. */
  *each(statements: readonly Statement[], scope: Scope): Generator<Statement> {
    for (const statement of statements) yield* this.of([statement], scope);
  }

  private of(statements: readonly Statement[], scope: Scope): Statement[] {
    return statements.flatMap((each): Statement | Statement[] => {
      if (each.kind === "choice")
        return {
          ...each,
          arms: each.arms.map((arm) => ({ ...arm, body: this.of(arm.body, scope) })),
        };
      if (each.kind === "default")
        return { ...each, layers: each.layers.map((layer) => this.of(layer, scope)) };
      if (each.kind !== "loop") return each;
      const layers = this.roundsOf(each, scope);
      return each.section.text === "chain"
        ? { kind: "default", section: each.section, layers }
        : layers.flat();
    });
  }

  private roundsOf(
    { section, counter, start, condition, next, body }: Statement & { kind: "loop" },
    scope: Scope,
  ): Statement[][] {
    const { elaborator } = this;
    const numberOf = (syntax: TermSyntax): number =>
      elaborator.typing.number(
        elaborator.read(syntax, scope),
        `each part of the head of "${section.text}"`,
      );
    const rounds: Statement[][] = [];
    let value = numberOf(start);
    const counted = <Tree>(tree: Tree): Tree =>
      withNames(tree, (name) => (name.text === counter.text ? literalOf(value, name) : undefined));
    for (; numberOf(counted(condition)) !== 0; value = numberOf(counted(next))) {
      if ((this.size += body.length + 1) > MAX_UNROLLED)
        refuse(
          section,
          `written out, the loops have more than ${MAX_UNROLLED} rounds and statements`,
        );
      rounds.push(this.of(counted(body), scope));
    }
    return rounds;
  }
}

function literalOf(value: number, place: Token): TermSyntax {
  const operand: TermSyntax = {
    kind: "number",
    token: { ...place, kind: "number", text: `${Math.abs(value)}` },
  };
  const token: Token = { ...place, kind: "symbol", text: "-" };
  return value < 0 ? { kind: "prefixed", token, operator: { token }, operand } : operand;
}
