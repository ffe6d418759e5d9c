import type { Expression } from "../../model/expression.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import type { Span } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { ReadModel } from "./read-model.js";
import { Resolver } from "./resolver.js";
import { Scope, type Meaning } from "./scope.js";
import { parseExpression } from "./syntax/parser.js";

export interface Definition {
  readonly name: Token;
  readonly body: Span;
}

const MAX_DEFINITION_CHAIN = 32;

/**
 * A resolver for formulas, in which propositions hide the model's names and later groups of
 * definitions hide earlier ones. Inside a definition it is the model's names that come first.
 * A definition is read when it is first used.
 */
export function withPropositions(
  { scope: modelScope, pool }: ReadModel,
  groups: readonly (readonly Definition[])[],
  diagnostics: Diagnostics,
  /** Is told the text of each definition that is read. */
  used?: Map<string, string>,
): Resolver {
  const beingRead = new Set<Definition>();

  function proposition(definition: Definition): Meaning {
    let known: Expression | undefined;
    const expression = (): Expression => {
      if (known) return known;
      const { name, body } = definition;
      if (beingRead.has(definition)) refuse(name, `"${name.text}" is defined in terms of itself`);
      if (beingRead.size >= MAX_DEFINITION_CHAIN) {
        refuse(
          name,
          `propositions are defined through each other more than ${MAX_DEFINITION_CHAIN} deep`,
        );
      }
      beingRead.add(definition);
      used?.set(name.text, body.source.text.slice(body.offset, body.end).trim());
      try {
        return (known = inDefinitions.expression(parseExpression(body)));
      } finally {
        beingRead.delete(definition);
      }
    };
    return { kind: "proposition", expression };
  }

  let propositions = new Scope();
  for (const group of groups) {
    propositions = new Scope(propositions);
    for (const definition of group) propositions.declare(definition.name, proposition(definition));
  }
  const inDefinitions = new Resolver(modelScope.over(propositions), pool, diagnostics);
  return new Resolver(propositions.over(modelScope), pool, diagnostics, "proposition or variable");
}
