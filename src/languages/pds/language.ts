import type { FormulaReader, Language, PushdownInstance } from "../../interfaces/language.js";
import type { AtomReader } from "../../logic/atom-reader.js";
import type { Definition } from "../../logic/ltl-file.js";
import { parseFormula } from "../../logic/parser.js";
import { expressionOf } from "../../logic/state-formula.js";
import type { Expression } from "../../model/expression.js";
import type { PushdownSystem } from "../../model/pushdown.js";
import type { Variable } from "../../model/variable.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { wholeText, type Span } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import type { Token } from "../../text/syntax/scanner.js";
import { readSystem } from "./read-system.js";

export const pds: Language = {
  name: "pushdown",
  endings: [".pds"],
  options: [],
  joinsLines: false,

  load(text, { file = "model" }): PushdownInstance {
    const system = readSystem(wholeText(file, text, pds.joinsLines));
    return {
      system,
      warnings: [],
      formulaReader: (groups, diagnostics) => formulaReaderOf(system, groups.flat(), diagnostics),
    };
  },
};

const MOST_NESTED_DEFINITIONS = 32;

/** An atom is a control location, a stack symbol that is on top, or a proposition, which is a formula of those. */
function formulaReaderOf(
  { pool, controls, symbols }: PushdownSystem,
  definitions: readonly Definition[],
  diagnostics: Diagnostics,
): FormulaReader {
  const slots = [controls, symbols].map((names, slot) => {
    const variable: Variable = {
      id: slot,
      slot,
      role: "location",
      name: slot === 0 ? "control" : "top",
      isArray: false,
      range: { min: -1, max: names.length },
      initial: [0],
      locationNames: names,
    };
    return { variable, positions: new Map(names.map((name, position) => [name, position])) };
  });
  const propositions = new Map(definitions.map(({ name, body }) => [name.text, body]));
  const [known, used, beingRead] = [
    new Map<string, Expression>(),
    new Map<string, string>(),
    new Set<string>(),
  ];

  function expressionNamed(name: Token): Expression {
    const { text } = name;
    const tests = slots.flatMap(({ variable, positions }) =>
      positions.has(text) ? [pool.at(variable, positions.get(text) as number)] : [],
    );
    const body = propositions.get(text);
    // In a definition the model's names come first.
    if (body && (beingRead.size === 0 || tests.length === 0))
      return known.get(text) ?? defined(name, body);
    if (tests.length > 1)
      refuse(name, `"${text}" is both a control location and a stack symbol; rename one of them`);
    return (
      tests[0] ??
      refuse(
        name,
        `there is no control location or stack symbol named "${text}"${suggestion(text, [...controls, ...symbols, ...propositions.keys()])}`,
      )
    );
  }

  function defined(name: Token, body: Span): Expression {
    const { text } = name;
    if (beingRead.has(text)) refuse(name, `"${text}" is defined in terms of itself`);
    if (beingRead.size >= MOST_NESTED_DEFINITIONS)
      refuse(
        name,
        `propositions are defined through each other more than ${MOST_NESTED_DEFINITIONS} deep`,
      );
    beingRead.add(text);
    used.set(text, body.source.text.slice(body.offset, body.end).trim());
    try {
      return known.set(text, value(body)).get(text) as Expression;
    } finally {
      beingRead.delete(text);
    }
  }

  const atoms: AtomReader = {
    names: {
      has: (word) => propositions.has(word) || slots.some(({ positions }) => positions.has(word)),
      isProcess: () => false,
      isVariableOf: () => false,
    },
    read(term) {
      if (term.kind !== "reference" || term.member || term.index)
        refuse(term.token, "an atom of a pushdown system is a control location or a stack symbol");
      return { kind: "atom", text: term.token.text, expression: expressionNamed(term.token) };
    },
    diagnostics,
  };
  const value = (text: Span): Expression =>
    expressionOf(parseFormula(text, atoms, { stateOnly: "a proposition" }), pool);
  return { formula: (text, options) => parseFormula(text, atoms, options), value, used };
}
