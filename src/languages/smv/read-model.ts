// From the statements of all instances to a relational system, its fairness and its specifications.

import type { RelationalInstance, Specification } from "../../interfaces/language.js";
import type { Formula } from "../../logic/formula.js";
import { ExpressionPool, type Expression } from "../../model/expression.js";
import type { Action, Constraint, RelationalSystem } from "../../model/relational/system.js";
import { readsOf, type Term } from "../../model/terms/term.js";
import { inSourceOrder, type Diagnostics } from "../../text/diagnostics.js";
import { postOrder } from "../../util/post-order.js";
import { Assignments, type Assignment } from "./assignments.js";
import type { Elaborator } from "./elaborator.js";
import { CTL, hasTemporal } from "./formulas.js";
import type { Hierarchy, ModuleInstance } from "./hierarchy.js";
import { readFor, type Use } from "./restrictions.js";
import { inNuSmvOrder, SpecificationReader } from "./specifications.js";
import { withFaultsOf } from "./spreading-faults.js";
import { showTerm } from "./syntax/term-text.js";
import type { Statement, TermSyntax } from "./syntax/tree.js";

const FAIRNESS: Use = { name: "a fairness condition", allows: "inputs" };

export function readModel(
  hierarchy: Hierarchy,
  elaborator: Elaborator,
  diagnostics: Diagnostics,
): RelationalInstance {
  const { typing, names } = elaborator;
  const { terms } = typing;
  const { signals, selector, processes } = hierarchy;
  const pool = new ExpressionPool();
  const reader = new SpecificationReader(elaborator, pool);
  const assignments = new Assignments(elaborator);
  const constraints: Record<string, Constraint[]> = { INIT: [], INVAR: [], TRANS: [] };
  const specifications: Specification[] = [];
  const fairness = {
    recurring: new Array<Expression>(),
    recurringCtl: new Array<Formula>(),
    compassion: new Array<[Expression, Expression]>(),
  };

  function read(statement: Statement, instance: ModuleInstance): void {
    const { section } = statement;
    const conditionOf = (syntax: TermSyntax, use: Use): Term =>
      typing.condition(readFor(use, syntax, instance, elaborator));
    const testOf = (syntax: TermSyntax): Expression =>
      pool.predicate(conditionOf(syntax, FAIRNESS), showTerm(syntax));

    if (statement.kind === "assignment") assignments.add(statement, instance);
    else if (statement.kind === "compassion")
      fairness.compassion.push([testOf(statement.premise), testOf(statement.conclusion)]);
    else if (statement.kind === "specification" || statement.kind === "computation")
      specifications.push(reader.specification(statement, instance));
    else if (statement.kind !== "constraint") return;
    else if (section.text in constraints) {
      const isOfSteps = section.text === "TRANS";
      const condition = conditionOf(statement.condition, {
        name: section.text,
        allows: isOfSteps ? "step" : "state",
      });
      constraints[section.text].push({
        condition,
        name: section.text + (instance.path && ` of ${instance.path}`),
        place: section,
      });
      if (
        isOfSteps &&
        instance.process > 0 &&
        !readsOf([condition]).some(({ signal }) => signal === selector)
      )
        diagnostics.warn(
          section,
          "trans-in-process",
          'a TRANS holds at every step, also while its process is not running; for its own steps alone, write "running -> …"',
        );
    } else if (typing.isOld && hasTemporal(statement.condition))
      fairness.recurringCtl.push(reader.formula(statement.condition, CTL, instance));
    else fairness.recurring.push(testOf(statement.condition));
  }

  for (const entry of names.entries.values())
    if (entry.kind === "definition") diagnostics.attempt(() => elaborator.check(entry));
  for (const [statement, instance] of hierarchy.statements())
    diagnostics.attempt(() => read(statement, instance));
  diagnostics.stopOnErrors();

  const doubtful = assignments.checkCircles(processes.length);
  const at = (moment: Assignment["moment"]): Assignment[] =>
    assignments.all.filter((each) => each.moment === moment);
  const invariants = at("always").map((each) =>
    doubtful.has(each) ? { ...each, defines: undefined } : each,
  );
  const primed = <T extends Constraint>(each: T): T => ({
    ...each,
    condition: terms.primed(each.condition),
  });
  const inForce = (each: Assignment): Assignment & { when: Term } => ({
    ...each,
    when:
      selector && each.moment === "next"
        ? terms.apply("=", terms.read(selector), terms.constant(each.process))
        : terms.true,
  });
  const frozen = [...names.entries.values()].flatMap((entry) =>
    entry.kind === "variable" && entry.isFrozen ? entry.signal : [],
  );

  const bySignal = new Map(
    at("always")
      .filter(({ isFunctional }) => isFunctional)
      .map((each) => [each.defines, each]),
  );
  const functions = postOrder(bySignal.values(), ({ uses }) =>
    uses.flatMap((each) => bySignal.get(each) ?? []),
  );

  /** A variable that some process assigns keeps its value in the others; and so does a function of such variables. */
  function actionOf(process: number): Action {
    const isIdle = ({ condition, defines }: Assignment): boolean =>
      condition === terms.apply("=", terms.read(defines, true), terms.read(defines));
    const own = at("next").filter((each) => each.process === process && !isIdle(each));
    const keeps = new Set([...frozen, ...at("next").map(({ defines }) => defines)]);
    for (const { defines } of own) keeps.delete(defines);
    for (const { defines, uses } of functions)
      if (uses.every((each) => keeps.has(each))) keeps.add(defines);
    return { constraints: own, keeps };
  }

  const system: RelationalSystem = {
    ...{ pool, terms, signals, selector },
    initial: [
      ...at("init"),
      ...invariants,
      ...withFaultsOf(
        [...at("init"), ...at("always")].map(inForce),
        [...constraints.INIT, ...constraints.INVAR],
        false,
        terms,
      ),
    ],
    step: [
      ...invariants.map(primed),
      ...withFaultsOf(
        [...at("next"), ...at("always").map(primed)].map(inForce),
        [...constraints.TRANS, ...constraints.INVAR.map(primed)],
        true,
        terms,
      ),
    ],
    actions: processes.map((_, process) => actionOf(process)),
  };
  return {
    system,
    fairness,
    specifications: inNuSmvOrder(specifications),
    warnings: inSourceOrder(diagnostics.warnings),
    formulaReader: (definitions) => reader.formulaReader(definitions),
  };
}
