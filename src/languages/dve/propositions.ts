import type { FormulaReader } from "../../interfaces/language.js";
import type { AtomReader } from "../../logic/atom-reader.js";
import type { StepKind } from "../../logic/formula.js";
import type { Definition } from "../../logic/ltl-file.js";
import { parseFormula } from "../../logic/parser.js";
import { enabledTest } from "../../model/enabledness.js";
import type { Expression } from "../../model/expression.js";
import { transitionsOf, type System } from "../../model/system.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { wholeText, type Span } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { Term } from "../../text/syntax/terms.js";
import type { ReadModel } from "./read-model.js";
import { Resolver } from "./resolver.js";
import { Scope, type Meaning } from "./scope.js";
import { explainingIdioms } from "./syntax/idioms.js";
import { parseExpression } from "./syntax/parser.js";
import { showTerm } from "./syntax/term-text.js";

const MAX_DEFINITION_CHAIN = 32;

export function formulaReaderOf(
  model: ReadModel,
  groups: readonly (readonly Definition[])[],
  diagnostics: Diagnostics,
): FormulaReader {
  const used = new Map<string, string>();
  const resolver = withPropositions(model, groups, diagnostics, used);
  const { scope } = resolver;
  const atoms: AtomReader = {
    names: {
      has: (word) => scope.find(word) !== undefined,
      isProcess: (word) => scope.find(word)?.kind === "process",
      isVariableOf(owner, member) {
        const process = scope.findProcess(owner);
        return process?.locals.own(member) !== undefined && !process.locations.has(member);
      },
    },
    read: (term) => ({ kind: "atom", text: showTerm(term), expression: resolver.expression(term) }),
    stepsOf: (name) => stepsOf(name, model),
    diagnostics,
  };

  function termOf(span: Span): Term {
    // A proposition may have the name of a keyword.
    const text = span.source.text.slice(span.offset, span.end);
    const isProposition = scope.find(text)?.kind === "proposition";
    return isProposition
      ? { kind: "reference", token: { ...span, kind: "name", text } }
      : parseExpression(span);
  }

  return {
    formula: (text, options) => explainingIdioms(() => parseFormula(text, atoms, options)),
    value: (text) => explainingIdioms(() => resolver.expression(termOf(text))),
    used,
  };
}

/**
 * A resolver for formulas, in which propositions hide the model's names and later groups of
 * definitions hide earlier ones. Inside a definition it is the model's names that come first.
 * A definition is read when it is first used.
 */
function withPropositions(
  { scope: modelScope, model }: ReadModel,
  groups: readonly (readonly Definition[])[],
  diagnostics: Diagnostics,
  /** Is told the text of each definition that is read. */
  used: Map<string, string>,
): Resolver {
  const { pool } = model;
  const builtIn = builtInAtoms(model);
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
      used.set(name.text, body.source.text.slice(body.offset, body.end).trim());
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
  const inDefinitions = new Resolver(
    modelScope.over(propositions).over(builtIn),
    pool,
    diagnostics,
  );
  return new Resolver(
    propositions.over(modelScope).over(builtIn),
    pool,
    diagnostics,
    "proposition or variable",
  );
}

/** Any name of the model, and any proposition, hides them. */
function builtInAtoms(model: System): Scope {
  const scope = new Scope();
  const declare = (text: string, expression: () => Expression): void =>
    scope.declare(
      { ...wholeText("", text), kind: "name", text },
      { kind: "proposition", expression },
    );
  declare("deadlock", () => model.pool.unary("!", enabledTest(model)));
  model.processes.forEach(({ name }, process) =>
    declare(`enabled(${name})`, () => enabledTest(model, process)),
  );
  return scope;
}

function stepsOf(name: Token, { model: { processes, channels } }: ReadModel): StepKind {
  const { text } = name;
  const names = [...channels, ...processes].map((each) => each.name);
  if (!names.includes(text))
    refuse(name, `there is no channel or process named "${text}"${suggestion(text, names)}`);
  const transitions = processes
    .flatMap(transitionsOf)
    .filter(({ process, sync }) => processes[process].name === text || sync?.channel.name === text);
  return { text, transitions: new Set(transitions) };
}
