import { refuse } from "../diagnostics.js";
import { MAX_EXPRESSION_DEPTH } from "../limits.js";
import type { Phrase } from "./matcher.js";

/** The level of each operator; a higher one binds more tightly. */
export interface Precedence {
  readonly infix: (operator: string) => number;
  readonly prefix: (operator: string) => number;
}

/** Makes the nodes of a tree. The `depth` is that of the node. */
export interface TreeBuilder<Tree> {
  primary(primary: Phrase, precedence: Precedence, depth: number): Tree;
  prefixed(prefix: Phrase, operand: Tree): Tree;
  /** The operators are of one level. */
  chain(operands: Tree[], operators: Phrase[], precedence: Precedence, depth: number): Tree;
}

/** Turns a list of operands, each some prefixes and a primary, and infix operators into a tree, by precedence climbing. */
export function arrange<Tree>(
  { parts }: Pick<Phrase, "parts">,
  precedence: Precedence,
  builder: TreeBuilder<Tree>,
  depth: number,
): Tree {
  let next = 0;
  const nextLevel = (): number =>
    next < parts.length ? precedence.infix(parts[next].token.text) : -1;

  function operand(
    prefixes: readonly Phrase[],
    used: number,
    primary: Phrase,
    depth: number,
  ): Tree {
    if (depth > MAX_EXPRESSION_DEPTH) {
      refuse(primary.token, `operators are nested more than ${MAX_EXPRESSION_DEPTH} deep`);
    }
    if (used === prefixes.length) return builder.primary(primary, precedence, depth);
    const prefix = prefixes[used];
    const first = operand(prefixes, used + 1, primary, depth + 1);
    return builder.prefixed(prefix, extend(first, precedence.prefix(prefix.token.text), depth + 1));
  }

  function climb(lowestLevel: number, depth: number): Tree {
    const [prefixes, primary] = parts[next++].parts;
    return extend(operand(prefixes.parts, 0, primary, depth), lowestLevel, depth);
  }

  function extend(left: Tree, lowestLevel: number, depth: number): Tree {
    for (let level = nextLevel(); level >= lowestLevel; level = nextLevel()) {
      const operands = [left];
      const operators: Phrase[] = [];
      while (nextLevel() === level) {
        operators.push(parts[next++]);
        operands.push(climb(level + 1, depth + 1));
      }
      left = builder.chain(operands, operators, precedence, depth);
    }
    return left;
  }

  return climb(0, depth);
}
