import { unquoted } from "../../automata/formats/hoa-header.js";
import type { HoaAutomaton } from "../../automata/formats/read-hoa.js";
import type { Diagnostics } from "../../dve/diagnostics.js";
import type { Resolver } from "../../dve/resolver.js";
import { wholeText, type Position, type Span } from "../../dve/source.js";
import { atomsOf, showFormula } from "../../logic/formula.js";
import { parseFormula } from "../../logic/parser.js";
import { withPropositions, type Definition } from "../../logic/propositions.js";
import { expressionOf } from "../../logic/state-formula.js";
import type { CompiledModel } from "../model.js";
import {
  claimOfAutomaton,
  claimOfFormula,
  claimOfProcess,
  withinLimits,
  type Claim,
} from "./claim.js";
import type { Assumptions, Question } from "./question.js";
import { isEmpty } from "../../automata/components.js";

export interface FairnessOptions {
  /** Only runs that are fair to every process count. */
  readonly fairness?: "weak" | "strong";
  /** Only runs on which each of these state formulas is true infinitely often count. */
  readonly fairWhen?: readonly string[];
}

export function safetyQuestion(): Question {
  return {
    kind: "safety",
    property: "no deadlock, failed assertion or fault",
    safety: { deadlock: true, assertions: true },
  };
}

/** Reads one property, and notes all that it would take to read it again. */
export class QuestionReader {
  readonly resolver: Resolver;
  private readonly used = new Map<string, string>();

  constructor(
    private readonly compiled: CompiledModel,
    definitions: readonly (readonly Definition[])[],
    private readonly options: FairnessOptions,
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

  ctl(text: Span): Question {
    const ctl = parseFormula(text, { resolver: this.resolver, isCtl: true });
    return { kind: "ctl", property: showFormula(ctl), ctl, ...this.setting() };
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
    if (!property) return safetyQuestion();
    const claim = withinLimits(undefined, () => claimOfProcess(property));
    if (isEmpty(claim.automaton)) {
      this.resolver.diagnostics.warn(
        this.compiled.places.get(property.locations[property.initial]) as Position,
        "empty-automaton",
        `${property.name} reaches no cycle through an "accept" location, so it accepts nothing, and every model passes`,
      );
    }
    return this.withClaim("process", property.name, claim);
  }

  private withClaim(
    kind: Question["kind"],
    property: string,
    claim: Claim,
    hoa?: string,
  ): Question {
    return { kind, property, claim, ...this.setting(hoa) };
  }

  private setting(hoa?: string): { assumptions: Assumptions; context: Question["context"] } {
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
    return { assumptions, context };
  }
}
