// What a claim and its assumptions can see of a run, and whether reduction may rearrange the rest.

import { badLiteralsOf, type Claim } from "../../automata/claim.js";
import { ignoresHiddenSteps, type HiddenValue } from "../../automata/hidden-steps.js";
import { isStutterInvariant } from "../../automata/stuttering.js";
import { OPTIONAL_WORK } from "../../automata/translate.js";
import { testsOfAssumptions, type ClaimQuestion } from "../../interfaces/question.js";
import type { SearchedSystem } from "../../interfaces/real-values.js";
import { mayCountSteps } from "../../logic/formula.js";
import { actionsOf } from "../../model/actions.js";
import { assuming, casesOf, eventsIn, hasEvents, stateTestsIn } from "../../model/events.js";
import { canFault, type Expression } from "../../model/expression.js";
import { actionsOfParties, enabledTestsOf, partiesOf } from "../../model/fairness.js";
import type { System } from "../../model/system.js";

export const FAIRNESS_SEES_ALL = "fairness depends on the steps that reduction leaves out";

/** Nothing, if reduction is sound. */
export function whyNotReducible(
  system: System,
  { claim, assumptions }: ClaimQuestion,
  assumeStutterInvariant?: boolean,
): string | undefined {
  const parties = partiesOf(system, assumptions);
  const actions = actionsOf(system);
  const forced = new Set(actionsOfParties(parties, actions).flat());
  if (
    parties.length > 0 &&
    (forced.size === actions.length || parties.some((each) => each.isByArguments))
  )
    return FAIRNESS_SEES_ALL;

  const conditions = testsOfAssumptions(assumptions, system.pool);
  if ([...claim.atoms, ...conditions].some((test) => hasEvents([test]) && canFault(test)))
    return 'a test with "taken" may have a fault';
  // A hidden step must make a condition true only where the step after it does so too.
  const cases = casesOf(system, conditions, true).flat();
  if (cases.some(({ appliesTo }) => appliesTo?.([])))
    return "a condition of fairness may count the steps that it does not name";

  // Its language may ignore stuttering, while the guards that it evaluates depend on the count of steps.
  if (!hasNoNext(claim) && claim.atoms.some(canFault))
    return "the property may have a fault that only some counts of steps lead to";

  if (assumeStutterInvariant) return undefined;
  if (hasEvents(claim.atoms))
    return isKnownToIgnoreHiddenSteps(claim, system)
      ? undefined
      : 'the property may count the steps that its "taken" does not name';
  if (isKnownStutterInvariant(claim)) return undefined;
  return claim.formula
    ? "the formula may count steps with X, Y or Z"
    : "the automaton may count steps";
}

/** Tests such that a bad run stays bad and fair if they become true in more states; and `taken` of all steps that are seen. */
export function literalsOf(
  { model: system, actions }: SearchedSystem,
  { claim, assumptions }: ClaimQuestion,
): Expression[] {
  const { pool } = system;
  const not = (test: Expression): Expression => pool.unary("!", test);
  const parties = partiesOf(system, assumptions);
  const ofAssumptions = [
    ...assumptions.recurring,
    ...(assumptions.compassion ?? []).flatMap(([premise, conclusion]) => [
      not(premise),
      conclusion,
    ]),
    ...enabledTestsOf(system, parties, actions).map(not),
    ...parties.map(({ transitions }) => pool.taken(transitions)),
  ].flatMap((test) => (canFault(test) ? [test, not(test)] : [test]));

  const all = [...badLiteralsOf(claim, pool), ...ofAssumptions];
  const ofSteps = all.filter((test) => hasEvents([test]));
  const withinThose = stateTestsIn(casesOf(system, ofSteps))
    .filter(({ kind }) => kind !== "constant")
    .flatMap((test) => [test, not(test)]);
  const ofStates = all.filter((test) => !hasEvents([test]));
  return [...new Set([...ofStates, ...eventsIn(ofSteps), ...withinThose])];
}

function hasNoNext({ formula }: Claim): boolean {
  return formula !== undefined && !mayCountSteps(formula);
}

function isKnownStutterInvariant(claim: Claim): boolean {
  const { automaton } = claim;
  if (hasNoNext(claim)) return true;
  return automaton.labels.within(OPTIONAL_WORK, () => isStutterInvariant(automaton)) ?? false;
}

function isKnownToIgnoreHiddenSteps(
  { automaton, complement, atoms }: Claim,
  { pool }: System,
): boolean {
  const withoutEvents = assuming([], pool);
  const values = atoms.map((atom): HiddenValue => {
    if (!hasEvents([atom])) return "kept";
    const value = withoutEvents(atom);
    return value.kind === "constant" ? value.value !== 0 : "unknown";
  });
  const { labels } = automaton;
  return (
    complement !== undefined &&
    labels.within(OPTIONAL_WORK, () => ignoresHiddenSteps(automaton, complement, values)) === true
  );
}
