import { withinLimits } from "../../automata/claim-source.js";
import { isEmpty } from "../../automata/components.js";
import { unquoted } from "../../automata/formats/hoa-header.js";
import type { HoaAutomaton } from "../../automata/formats/read-hoa.js";
import { claimOfProcess } from "../../automata/process-claim.js";
import type { FormulaReader, Instance } from "../../interfaces/language.js";
import type {
  Assumptions,
  Question,
  SafetyProperty,
  Untranslated,
} from "../../interfaces/question.js";
import { atomsOf, showFormula, type Formula } from "../../logic/formula.js";
import type { Definition } from "../../logic/ltl-file.js";
import { expressionOf } from "../../logic/state-formula.js";
import type { Diagnostics } from "../../text/diagnostics.js";
import { wholeText, type Position, type Span } from "../../text/source.js";

export interface FairnessOptions {
  /** Only runs that are fair to every process count. */
  readonly fairness?: "weak" | "strong";
  /** Only runs on which each of these state formulas is true infinitely often count. */
  readonly fairWhen?: readonly string[];
}

export interface DeadlockOptions {
  /** A state with no step in which one of these state formulas is true is a proper end, and no deadlock. */
  readonly endWhen?: readonly string[];
  /** With false, a check of no property leaves deadlocks out. */
  readonly deadlock?: boolean;
}

/** Reads one property, and notes all that it would take to read it again. */
export class QuestionReader {
  private readonly reader: FormulaReader;

  constructor(
    private readonly model: Instance,
    definitions: readonly (readonly Definition[])[],
    private readonly options: FairnessOptions & DeadlockOptions,
    private readonly diagnostics: Diagnostics,
  ) {
    this.reader = model.formulaReader(definitions, diagnostics);
  }

  ltl(text: Span): Untranslated {
    const formula = this.reader.formula(text);
    return {
      kind: "ltl",
      property: showFormula(formula),
      source: { formula },
      text,
      ...this.setting(),
    };
  }

  ctl(text: Span): Question {
    const ctl = this.reader.formula(text, { isCtl: true });
    return { kind: "ctl", property: showFormula(ctl), ctl, ...this.setting() };
  }

  hoa({ name, atoms, automaton, text }: HoaAutomaton, file: Span): Untranslated {
    const named = atoms.map((token) => {
      const inside = {
        source: token.source,
        offset: token.offset + 1,
        end: token.offset + token.text.length - 1,
      };
      const span = token.text.includes("\\")
        ? wholeText(token.source.file, unquoted(token))
        : inside;
      const formula = this.reader.formula(span, { stateOnly: "a proposition" });
      return {
        kind: "atom" as const,
        text: showFormula(formula),
        expression: expressionOf(formula, this.model.system.pool),
      };
    });
    const source = { generalized: automaton, atoms: named };
    return {
      kind: "hoa",
      property: name ?? file.source.file,
      source,
      text: file,
      ...this.setting(text),
    };
  }

  invariant(text: string): Question {
    const formula = this.reader.formula(wholeText("invariant", text), {
      stateOnly: "an invariant",
    });
    const safety = {
      invariant: expressionOf(formula, this.model.system.pool),
      atoms: atomsOf(formula),
    };
    return {
      kind: "invariant",
      property: showFormula(formula),
      safety,
      context: { propositions: Object.fromEntries(this.reader.used) },
    };
  }

  deadlock(): Question {
    return this.withDeadlocks("deadlock", "no deadlock", {});
  }

  assertions(): Question {
    return { kind: "assertions", property: "no failed assertion", safety: { assertions: true } };
  }

  safety(): Question {
    const safety = { assertions: true };
    return this.options.deadlock === false
      ? {
          kind: "safety",
          property: "no failed assertion or fault",
          safety,
          context: { deadlock: false },
        }
      : this.withDeadlocks("safety", "no deadlock, failed assertion or fault", safety);
  }

  ofModel(): Question {
    const { property } = this.model.system;
    if (!property) return this.safety();
    const claim = withinLimits(undefined, () => claimOfProcess(property));
    if (isEmpty(claim.automaton)) {
      this.diagnostics.warn(
        this.model.places.get(property.locations[property.initial]) as Position,
        "empty-automaton",
        `${property.name} reaches no cycle through an "accept" location, so it accepts nothing, and every model passes`,
      );
    }
    return { kind: "process", property: property.name, claim, ...this.setting() };
  }

  private withDeadlocks(kind: Question["kind"], property: string, rest: SafetyProperty): Question {
    const ends = this.stateFormulas(this.options.endWhen, "end condition", "an end condition");
    if (ends.length === 0) return { kind, property, safety: { ...rest, deadlock: true } };
    const properEnd = expressionOf({ kind: "||", operands: ends }, this.model.system.pool);
    const context = {
      propositions: Object.fromEntries(this.reader.used),
      endWhen: ends.map(showFormula),
    };
    return { kind, property, safety: { ...rest, deadlock: true, properEnd }, context };
  }

  private stateFormulas(texts: readonly string[] = [], name: string, stateOnly: string): Formula[] {
    return texts.map((text) => this.reader.formula(wholeText(name, text), { stateOnly }));
  }

  private setting(hoa?: string): { assumptions: Assumptions; context: Question["context"] } {
    const { fairness, fairWhen } = this.options;
    const conditions = this.stateFormulas(fairWhen, "fairness condition", "a fairness condition");
    const assumptions = {
      processes: fairness,
      recurring: conditions.map((each) => expressionOf(each, this.model.system.pool)),
    };
    const context = {
      propositions: Object.fromEntries(this.reader.used),
      fairness,
      fairWhen: conditions.length > 0 ? conditions.map(showFormula) : undefined,
      hoa,
    };
    return { assumptions, context };
  }
}
