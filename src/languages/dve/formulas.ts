// Formulas over a model, and the properties that it declares.

import type { FormulaReader, Specification } from "../../interfaces/language.js";
import type { AtomReader, Names } from "../../logic/atom-reader.js";
import { showFormula, type Atom, type StepKind } from "../../logic/formula.js";
import type { Definition } from "../../logic/ltl-file.js";
import { parseFormula } from "../../logic/parser.js";
import { evaluate } from "../../model/evaluate.js";
import { hasEvents } from "../../model/events.js";
import type { Expression } from "../../model/expression.js";
import { keyOf, type Key, type Member, type Piece } from "../../model/permutations.js";
import { declareNamed } from "../../model/named-members.js";
import { indicesIn, membersOf, piecesOfValue, scalarsetsIn } from "../../model/symmetry.js";
import { transitionsOf, type System, type Transition } from "../../model/system.js";
import { isScalar, showType, showValue, type Type } from "../../model/types.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { lineAt, wholeText, type Position, type Span } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import type { Token } from "../../text/syntax/scanner.js";
import { referenceTo, type Quantified, type TermSyntax } from "../../text/syntax/terms.js";
import { checkBinders } from "./checking/binders.js";
import { quoted, refuseTerm, type Checker } from "./checking/checker.js";
import { withoutBareArray } from "./checking/conversions.js";
import type { Naming } from "./checking/naming.js";
import { Scope } from "./checking/scope.js";
import { forEachBinding } from "./lowering/bindings.js";
import type { Lowering } from "./lowering/context.js";
import { failuresOf, isDivisible } from "./lowering/failures.js";
import { ValueLowering } from "./lowering/values.js";
import { withPropositions } from "./propositions.js";
import type { ReadModel } from "./read-model.js";
import { explainingIdioms } from "./syntax/idioms.js";
import { insideOf, parseExpression } from "./syntax/phrases.js";
import { AS_WRITTEN, showBinders, showTerm, type Spelling } from "./syntax/term-text.js";

const IN_FORMULAS: Spelling = {
  ...AS_WRITTEN,
  infix: (left, operator, right) => `${left} ${operator === "imply" ? "->" : operator} ${right}`,
};

const ONLY_ON_RUNS =
  '"taken" is for LTL and for conditions of fairness; in CTL, write a modality such as <x> true';

export function formulaReaderOf(
  model: ReadModel,
  groups: readonly (readonly Definition[])[],
  diagnostics: Diagnostics,
): FormulaReader {
  const { system, storage } = model;
  const used = new Map<string, string>();
  const lowering = new ValueLowering(system.pool, system.overflow, storage);
  const checker = withPropositions(model, groups, diagnostics, used, (value) =>
    lowering.cellOf(value),
  );
  const types = new Map<Expression, Type>();

  function valueOf(span: Span): Expression {
    // A proposition may have the name of a keyword.
    const text = span.source.text.slice(span.offset, span.end);
    const isProposition = checker.scope.find(text)?.kind === "proposition";
    const term = isProposition
      ? referenceTo({ ...span, kind: "name", text })
      : parseExpression(span);
    const value = withoutBareArray(checker, checker.value(term));
    if (!isScalar(value.type))
      refuseTerm(
        term,
        `${quoted(term)} is not one number or name, but has the type ${showType(value.type)}`,
      );
    const expression = lowering.cellOf(value);
    if (!isProposition && hasEvents([expression])) refuseTerm(term, ONLY_ON_RUNS);
    types.set(expression, value.type);
    return expression;
  }

  return {
    formula(text, options = {}) {
      const allowsEvents = options.stateOnly ? options.allows === "inputs" : !options.isCtl;
      const reading = {
        lowering,
        system,
        allowsEvents,
        naming: checker.naming,
        named: new Set<Member>(),
      };
      const atoms = atomsIn(checker, reading, new Map(), []);
      return explainingIdioms(() => parseFormula(text, atoms, options));
    },
    value: (text) => explainingIdioms(() => valueOf(text)),
    observable(name) {
      const meaning = model.checker.scope.find(name);
      if (meaning?.kind !== "variable" && meaning?.kind !== "function") return undefined;
      const value = checker.value(
        referenceTo({ ...wholeText("observed", name), kind: "name", text: name }),
      );
      return { type: value.type, cells: lowering.cellsOf(value) };
    },
    showValue(expression, state) {
      const [type, value] = [types.get(expression), evaluate(expression, state)];
      return type && type.kind !== "number" ? showValue(type, [value]) : `${value}`;
    },
    used,
  };
}

/** What all parts of one formula share. */
interface Reading {
  readonly lowering: Lowering;
  readonly system: System;
  readonly allowsEvents: boolean;
  readonly naming: Naming;
  /** The members that its numbers have named so far. */
  readonly named: Set<Member>;
}

/** `values` has the text of each name that a quantifier around has bound, and `bound` the members in those values. */
function atomsIn(
  checker: Checker,
  reading: Reading,
  values: ReadonlyMap<string, string>,
  bound: readonly Member[],
): AtomReader {
  const { lowering, system, allowsEvents } = reading;
  const { symmetry } = system;

  function withNamed<Result>(check: () => Result): [Result, Member[]] {
    const [result, named] = reading.naming.during(check);
    const members = named.flatMap(({ type, value }) =>
      (symmetry ? membersOf(symmetry, type) : []).filter((_, i) => i === (value ?? i)),
    );
    for (const member of members) reading.named.add(member);
    return [result, members];
  }

  function read(term: TermSyntax): Atom {
    const [value, named] = withNamed(() => checker.condition(term));
    const text = showTerm(term, { ...IN_FORMULAS, name: (name) => values.get(name) ?? name });
    const expression = lowering.cellOf(value);
    if (symmetry) declareNamed(symmetry, expression, [...new Set([...bound, ...named])]);
    const isOfState = !hasEvents([expression]);
    if (!isOfState && !allowsEvents) refuseTerm(term, ONLY_ON_RUNS);
    const isExplained =
      isOfState && (value.kind === "forall" || value.kind === "call") && isDivisible(value);
    return {
      kind: "atom",
      text,
      expression,
      ...(isExplained && { failures: failuresOf(lowering, value) }),
    };
  }

  /** A value that has no key names every member of its scalarsets. */
  function piecesOf(type: Type, cells: readonly number[]): Piece[] {
    if (!symmetry) return [cells.join()];
    if (indicesIn(type).length === 0) return piecesOfValue(symmetry, type, cells);
    const members = scalarsetsIn(type).flatMap((each) => membersOf(symmetry, each));
    for (const member of members) reading.named.add(member);
    return [cells.join(), ...members];
  }

  function instancesOf({
    binders: written,
  }: Quantified): ReturnType<Required<AtomReader>["instancesOf"]> {
    const [[binders]] = withNamed(() => checkBinders(checker, written));
    const varying = binders.findIndex(
      ({ domain }) => domain.kind === "set" || domain.kind === "channel",
    );
    if (varying >= 0)
      refuseTerm(
        written[varying].domain.first,
        "around a temporal operator, a binder ranges over a type or a range",
      );
    const instances: { text: string; key: Key; reader: AtomReader }[] = [];
    forEachBinding(lowering, binders, () => {
      const scope = new Scope(checker.scope);
      const pieces: Piece[][] = [];
      const texts = binders.map(({ binding }): [string, string] => {
        const cells = (lowering.bound.get(binding) ?? []).map((cell) =>
          cell.kind === "constant" ? cell.value : NaN,
        );
        scope.declare(binding.name, { kind: "constant", type: binding.type, cells });
        pieces.push(piecesOf(binding.type, cells));
        return [binding.name.text, showValue(binding.type, cells)];
      });
      const key = keyOf(pieces.flat());
      const inner = new Map([...values, ...texts]);
      const reader = atomsIn(checker.within(scope), reading, inner, [...bound, ...key.members]);
      instances.push({ text: texts.map((each) => each.join(" = ")).join(", "), key, reader });
    });
    return {
      readers: instances.map(({ reader }) => reader),
      values: instances.map(({ text }) => text),
      bindings: symmetry && { keys: instances.map(({ key }) => key), named: reading.named },
    };
  }

  return {
    names: namesIn(checker.scope),
    ...{
      read,
      instancesOf,
      show: (term: TermSyntax) => showTerm(term, IN_FORMULAS),
      showBinders,
      diagnostics: checker.diagnostics,
    },
    stepsOf(name) {
      checker.scope.findAs(name, "channel", "process", "template");
      return stepsOf(name, system);
    },
  };
}

function namesIn(scope: Scope): Names {
  return {
    has: (word) => scope.has(word) && scope.find(word)?.kind !== "test of a step",
    isProcess: (word) => scope.find(word)?.kind === "process",
    isTemplate: (word) => scope.find(word)?.kind === "template",
    isVariableOf(owner, member) {
      const process = scope.findAs(owner, "process");
      const hiding = scope.find(owner);
      const isRecord = hiding?.kind === "variable" && hiding.variable.type.kind === "record";
      return (
        !isRecord &&
        process?.locals.own(member) !== undefined &&
        !process.instance.locations.has(member)
      );
    },
  };
}

/** The name of a template, or of an array of channels, stands for all of them. */
function stepsOf(name: Token, { processes, channels }: System): StepKind {
  const { text } = name;
  const stemOf = (whole: string): string => whole.replace(/^.*->|[([].*$/g, "");
  const names = [...channels, ...processes].map((each) => stemOf(each.name));
  if (!names.includes(text))
    refuse(name, `there is no channel or process named "${text}"${suggestion(text, names)}`);
  const lengths = channels.flatMap((each) =>
    stemOf(each.name) === text ? (each.buffer?.length ?? []) : [],
  );
  const sendsByStatement = ({ effects, line }: Transition): boolean => {
    const sends = effects.filter(({ target }) => lengths.includes(target.variable));
    if (sends.length > 0 && sends.every(({ value }) => value.kind === "conditional"))
      refuse(
        name,
        `the transition in line ${line} sends on "${text}" only in some states, which a modality cannot tell apart; in LTL, "taken" can`,
      );
    return sends.length > 0;
  };
  // A loss is a step of no process, and uses no channel.
  const transitions = processes
    .flatMap((each) => (each.isLoss ? [] : transitionsOf(each)))
    .filter(
      (each) =>
        [processes[each.process].name, each.sync?.channel.name ?? ""].map(stemOf).includes(text) ||
        sendsByStatement(each),
    );
  return { text, transitions: new Set(transitions) };
}

/** In the order of the text. There are none unless one is declared with `property`. */
export function specificationsOf(model: ReadModel, diagnostics: Diagnostics): Specification[] {
  const { declarations } = model.syntax;
  if (
    !declarations.some(
      (each) => each.kind === "property" || (each.kind === "process" && each.isProperty),
    )
  )
    return [];
  const reader = formulaReaderOf(model, [], diagnostics);
  return declarations.flatMap((each): Specification | [] => {
    if (each.kind === "process") {
      const process = model.propertyProcesses.find(({ name }) => name === each.name.text);
      const place = process && (model.places.get(process.locations[process.initial]) as Position);
      return process && place
        ? { kind: "process", name: process.name, line: lineAt(each.name), process, place }
        : [];
    }
    if (each.kind !== "property") return [];
    const { logic: kind, name } = each;
    const heading = { name: name.text, line: lineAt(name) };
    const text = insideOf(each.formula);
    const options =
      kind === "invariant" ? { stateOnly: "an invariant" } : { isCtl: kind === "ctl" };
    const formula = diagnostics.attempt(() => reader.formula(text, options));
    return formula ? { ...heading, kind, formula, show: showFormula, text } : [];
  });
}
