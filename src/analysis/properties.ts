import { unquoted } from "../automata/formats/hoa-header.js";
import { readHoa, type HoaAutomaton } from "../automata/formats/read-hoa.js";
import { Diagnostics, InputError, refuse, type Diagnostic } from "../dve/diagnostics.js";
import type { Resolver } from "../dve/resolver.js";
import { wholeText, type Span } from "../dve/source.js";
import { atomsOf, showFormula } from "../logic/formula.js";
import { splitLtlFile, type LtlFile } from "../logic/ltl-file.js";
import { parseFormula } from "../logic/parser.js";
import { withPropositions, type Definition } from "../logic/propositions.js";
import { expressionOf } from "../logic/state-formula.js";
import {
  claimOfAutomaton,
  claimOfFormula,
  claimOfProcess,
  withinLimits,
  type Claim,
} from "./claim.js";
import type { CompiledModel } from "./model.js";
import type { Question } from "./question.js";

export interface NamedText {
  readonly text: string;
  /** The name that messages give the text. */
  readonly file?: string;
}

export type Property =
  | { readonly kind: "ltl"; readonly formula: string }
  /** Every `#property` of a `.ltl` file, or the one with this `number`, from 1. */
  | ({ readonly kind: "ltl-file"; readonly number?: number } & NamedText)
  /** Automata of the bad runs. */
  | ({ readonly kind: "hoa" } & NamedText)
  | { readonly kind: "invariant"; readonly formula: string }
  | { readonly kind: "deadlock" };

export interface PropertyOptions {
  /** Named propositions, as DVE expressions. They hide those of any file. */
  readonly propositions?: Readonly<Record<string, string>>;
  /** A `.ltl` file whose `#define`s are in scope. */
  readonly definitions?: NamedText;
  /** Only runs that are fair to every process count. */
  readonly fairness?: "weak" | "strong";
  /** Only runs on which each of these state formulas is true infinitely often count. */
  readonly fairWhen?: readonly string[];
}

/** Reads all properties before any is checked, and refuses them together. */
export function readProperties(
  compiled: CompiledModel,
  properties: readonly Property[],
  options: PropertyOptions,
): { questions: Question[]; warnings: readonly Diagnostic[] } {
  const { propositions = {}, definitions, fairness, fairWhen = [] } = options;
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
  const readerWith = (own: readonly Definition[] = []): QuestionReader =>
    new QuestionReader(compiled, [...inFiles, own, given], options, diagnostics);
  const { resolver } = readerWith();
  for (const { name } of given) resolver.expression({ kind: "reference", token: name });

  const questionsOf = (property: Property): (() => Question)[] => {
    switch (property.kind) {
      case "ltl":
        return [() => readerWith().ltl(wholeText("formula", property.formula))];
      case "ltl-file": {
        const file = files.get(property) as LtlFile;
        return selected(file, property).map((span) => () => readerWith(file.definitions).ltl(span));
      }
      case "hoa": {
        const { text, file = "automaton" } = property;
        const span = wholeText(file, text);
        return withinLimits(span, () => readHoa(span)).map(
          (automaton) => () => readerWith().hoa(automaton, span),
        );
      }
      case "invariant":
        return [() => readerWith().invariant(property.formula)];
      case "deadlock":
        return [() => ({ kind: "deadlock", property: "no deadlock", safety: { deadlock: true } })];
    }
  };
  const readings = properties.flatMap((each) => diagnostics.attempt(() => questionsOf(each)) ?? []);
  if (properties.length === 0) readings.push(() => readerWith().ofModel());
  const questions = readings.flatMap((read) => diagnostics.attempt(read) ?? []);
  diagnostics.stopOnErrors();
  if ((fairness || fairWhen.length > 0) && !questions.some((question) => "claim" in question)) {
    throw new InputError([
      { message: "fairness applies to formulas and automata, and none is being checked" },
    ]);
  }
  return { questions, warnings: diagnostics.warnings };
}

export function safetyQuestion(): Question {
  return {
    kind: "safety",
    property: "no deadlock, failed assertion or fault",
    safety: { deadlock: true, assertions: true },
  };
}

/** Reads one property, and notes all that it would take to read it again. */
class QuestionReader {
  readonly resolver: Resolver;
  private readonly used = new Map<string, string>();

  constructor(
    private readonly compiled: CompiledModel,
    definitions: readonly (readonly Definition[])[],
    private readonly options: PropertyOptions,
    diagnostics: Diagnostics,
  ) {
    this.resolver = withPropositions(compiled, definitions, diagnostics, this.used);
  }

  ltl(text: Span): Question {
    const formula = parseFormula(text, { resolver: this.resolver });
    return this.withClaim(
      "ltl",
      showFormula(formula),
      withinLimits(text, () => claimOfFormula(formula)),
    );
  }

  hoa({ name, atoms, automaton, text }: HoaAutomaton, file: Span): Question {
    const named = atoms.map((token) => {
      const inside = {
        source: token.source,
        offset: token.offset + 1,
        end: token.offset + token.text.length - 1,
      };
      const span = token.text.includes("\\")
        ? wholeText(token.source.file, unquoted(token))
        : inside;
      const formula = parseFormula(span, { resolver: this.resolver, stateOnly: "a proposition" });
      return {
        kind: "atom" as const,
        text: showFormula(formula),
        expression: expressionOf(formula, this.compiled.pool),
      };
    });
    return this.withClaim(
      "hoa",
      name ?? file.source.file,
      withinLimits(file, () => claimOfAutomaton(automaton, named)),
      text,
    );
  }

  invariant(text: string): Question {
    const formula = parseFormula(wholeText("invariant", text), {
      resolver: this.resolver,
      stateOnly: "an invariant",
    });
    const safety = {
      invariant: expressionOf(formula, this.compiled.pool),
      atoms: atomsOf(formula),
    };
    return {
      kind: "invariant",
      property: showFormula(formula),
      safety,
      context: { propositions: Object.fromEntries(this.used) },
    };
  }

  ofModel(): Question {
    const { property } = this.compiled.model;
    return property
      ? this.withClaim(
          "process",
          property.name,
          withinLimits(undefined, () => claimOfProcess(property)),
        )
      : safetyQuestion();
  }

  private withClaim(
    kind: Question["kind"],
    property: string,
    claim: Claim,
    hoa?: string,
  ): Question {
    const { fairness, fairWhen = [] } = this.options;
    const conditions = fairWhen.map((text) =>
      parseFormula(wholeText("fairness condition", text), {
        resolver: this.resolver,
        stateOnly: "a fairness condition",
      }),
    );
    const assumptions = {
      processes: fairness,
      recurring: conditions.map((each) => expressionOf(each, this.compiled.pool)),
    };
    const context = {
      propositions: Object.fromEntries(this.used),
      fairness,
      fairWhen: conditions.length > 0 ? conditions.map(showFormula) : undefined,
      hoa,
    };
    return { kind, property, claim, assumptions, context };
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
