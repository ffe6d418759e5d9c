import { Diagnostics, InputError, refuse, type Diagnostic } from "../dve/diagnostics.js";
import type { Resolver } from "../dve/resolver.js";
import { wholeText, type Span } from "../dve/source.js";
import { showFormula } from "../logic/formula.js";
import { TooLarge } from "../logic/labels.js";
import { splitLtlFile, type LtlFile } from "../logic/ltl-file.js";
import { parseFormula } from "../logic/parser.js";
import { withPropositions, type Definition } from "../logic/propositions.js";
import { expressionOf } from "../logic/state-formula.js";
import type { SafetyProperty } from "./check-safety.js";
import { claimOfFormula, claimOfProcess, type Claim } from "./claim.js";
import type { CompiledModel } from "./model.js";
import type { CheckResult } from "./results.js";

export interface NamedText {
  readonly text: string;
  /** The name that messages give the text. */
  readonly file?: string;
}

export type Property =
  | { readonly kind: "ltl"; readonly formula: string }
  /** Every `#property` of a `.ltl` file, or the one with this `number`, from 1. */
  | ({ readonly kind: "ltl-file"; readonly number?: number } & NamedText)
  | { readonly kind: "invariant"; readonly formula: string }
  | { readonly kind: "deadlock" };

export interface PropositionOptions {
  /** Named propositions, as DVE expressions. They hide those of any file. */
  readonly propositions?: Readonly<Record<string, string>>;
  /** A `.ltl` file whose `#define`s are in scope. */
  readonly definitions?: NamedText;
}

/** A property that is ready to be searched for. */
export type Question = Pick<CheckResult, "kind" | "property"> &
  ({ claim: Claim } | { safety: SafetyProperty });

/** Reads all properties before any is checked, and refuses them together. */
export function readProperties(
  compiled: CompiledModel,
  properties: readonly Property[],
  { propositions = {}, definitions }: PropositionOptions,
): { questions: Question[]; warnings: readonly Diagnostic[] } {
  const diagnostics = new Diagnostics();
  const split = ({ text, file = "properties" }: NamedText): LtlFile =>
    splitLtlFile(wholeText(file, text));
  const files = new Map(
    properties.flatMap((each) => (each.kind === "ltl-file" ? [[each, split(each)]] : [])),
  );
  const inFiles = [...(definitions ? [split(definitions)] : []), ...files.values()].map(
    (file) => file.definitions,
  );
  const given = Object.entries(propositions).map(([name, text]) => givenDefinition(name, text));
  const resolver = withPropositions(compiled, [...inFiles, given], diagnostics);
  for (const { name } of given) resolver.expression({ kind: "reference", token: name });

  const questionsOf = (property: Property): (Question | undefined)[] => {
    switch (property.kind) {
      case "ltl":
        return [ltlQuestion(wholeText("formula", property.formula), resolver)];
      case "ltl-file": {
        const file = files.get(property) as LtlFile;
        const own = withPropositions(compiled, [...inFiles, file.definitions, given], diagnostics);
        return selected(file, property).map((span) =>
          diagnostics.attempt(() => ltlQuestion(span, own)),
        );
      }
      case "invariant": {
        const formula = parseFormula(wholeText("invariant", property.formula), {
          resolver,
          stateOnly: "an invariant",
        });
        const safety = { invariant: expressionOf(formula, compiled.pool) };
        return [{ kind: "invariant", property: showFormula(formula), safety }];
      }
      case "deadlock":
        return [{ kind: "deadlock", property: "no deadlock", safety: { deadlock: true } }];
    }
  };
  const questions = properties.flatMap(
    (each) => diagnostics.attempt(() => questionsOf(each)) ?? [],
  );
  diagnostics.stopOnErrors();
  return {
    questions: properties.length > 0 ? (questions as Question[]) : [defaultQuestion(compiled)],
    warnings: diagnostics.warnings,
  };
}

function defaultQuestion({ model: { property } }: CompiledModel): Question {
  if (!property) {
    return {
      kind: "safety",
      property: "no deadlock, failed assertion or fault",
      safety: { deadlock: true, assertions: true },
    };
  }
  return {
    kind: "process",
    property: property.name,
    claim: withinLimits(undefined, () => claimOfProcess(property)),
  };
}

function ltlQuestion(text: Span, resolver: Resolver): Question {
  const formula = parseFormula(text, { resolver });
  return {
    kind: "ltl",
    property: showFormula(formula),
    claim: withinLimits(text, () => claimOfFormula(formula)),
  };
}

/** Turns a translation that outgrows its limits into a refusal. */
export function withinLimits<T>(text: Span | undefined, translation: () => T): T {
  try {
    return translation();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    const message = `the property is too large: ${error.message}; check its parts one by one`;
    if (text) refuse(text, message);
    throw new InputError([{ message }]);
  }
}

function selected(
  { properties }: LtlFile,
  { file, number }: NamedText & { number?: number },
): readonly Span[] {
  const chosen = properties.filter((_, i) => number === undefined || i + 1 === number);
  if (chosen.length > 0) return chosen;
  const message =
    properties.length === 0
      ? 'the file has no "#property" line'
      : `there is no property ${number}: the file has ${properties.length}`;
  throw new InputError([{ message, file }]);
}

function givenDefinition(name: string, text: string): Definition {
  const whole = wholeText("proposition", `${name}=${text}`);
  if (!/^[A-Za-z_]\w*$/.test(name)) refuse(whole, `"${name}" cannot be the name of a proposition`);
  return {
    name: { ...whole, kind: "name", text: name },
    body: { ...whole, offset: name.length + 1 },
  };
}
