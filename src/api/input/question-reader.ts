import { withinLimits } from "../../automata/claim-source.js";
import { isEmpty } from "../../automata/components.js";
import { unquoted } from "../../automata/formats/hoa-header.js";
import type { HoaAutomaton } from "../../automata/formats/read-hoa.js";
import type { NeverClaim } from "../../automata/formats/read-never.js";
import { claimOfProcess } from "../../automata/process-claim.js";
import type { FormulaReader, Show, Specification } from "../../interfaces/language.js";
import type {
  Assumptions,
  Heading,
  Question,
  SafetyProperty,
  Untranslated,
} from "../../interfaces/question.js";
import { atomsOf, showFormula, subformulasOf, type Formula } from "../../logic/formula.js";
import type { Definition, FileProperty, FileSetting } from "../../logic/ltl-file.js";
import type { FormulaOptions } from "../../logic/parser.js";
import { expressionOf } from "../../logic/state-formula.js";
import { isToTransitions, type FairnessKind } from "../../model/fairness.js";
import type { Diagnostics } from "../../text/diagnostics.js";
import { wholeText, type Span } from "../../text/source.js";
import { refuseCombination } from "./arguments.js";
import type { LoadedModel, Traits } from "./models.js";

export interface FairnessOptions {
  /** Only runs that are fair to every process, or to every transition, count. With "none", not even what the model marks as fair is assumed. */
  readonly fairness?: FairnessKind | "none";
  /** Only runs on which each of these state formulas is true infinitely often count. */
  readonly fairWhen?: readonly string[];
}

export interface DeadlockOptions {
  /** A state with no step in which one of these state formulas is true is a proper end, and no deadlock. */
  readonly endWhen?: readonly string[];
  /** With false, a check of no property leaves deadlocks out. */
  readonly deadlock?: boolean;
}

const PROPOSITIONAL: readonly Formula["kind"][] = [
  "atom",
  "constant",
  "!",
  "&&",
  "||",
  "->",
  "<->",
];

/** Reads one property, and notes all that it would take to read it again. */
export class QuestionReader {
  private readonly reader: FormulaReader;

  constructor(
    private readonly model: LoadedModel,
    definitions: readonly (readonly Definition[])[],
    private readonly options: FairnessOptions & DeadlockOptions,
    private readonly diagnostics: Diagnostics,
    /** The options add to its conditions, and replace its `fairness`. */
    private readonly ofItsFile: FileSetting = { fairWhen: [], endWhen: [] },
  ) {
    this.reader = model.formulaReader(definitions, diagnostics);
  }

  ltl(text: Span): Question | Untranslated {
    return this.ofFormula("ltl", this.reader.formula(text), text);
  }

  ctl(text: Span): Question | Untranslated {
    return this.ofFormula("ctl", this.reader.formula(text, { isCtl: true }), text);
  }

  specification(specification: Specification): Question | Untranslated {
    const { name, line } = specification;
    if (specification.kind === "process") return { ...this.process(specification), name, line };
    if (specification.kind !== "compute") {
      const { kind, formula, text, show } = specification;
      return { ...this.ofFormula(kind, formula, text, show), name, line };
    }
    const { kind, property, distance } = specification;
    const ctl: Formula = { kind: "&&", operands: [distance.from, distance.to] };
    return { kind, property, name, line, ctl, distance, ...this.setting() };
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

  ofFile({ kind, formula, name, expected }: FileProperty): Question | Untranslated {
    return { ...this[kind](formula), name, expected };
  }

  never(file: Span, claim: NeverClaim): Question {
    const { pool } = this.model.system;
    const process = claim.process(
      (guard) =>
        expressionOf(this.reader.formula(guard, { stateOnly: "a guard of a never claim" }), pool),
      pool,
    );
    const automaton = withinLimits(file, () => claimOfProcess(process));
    if (isEmpty(automaton.automaton))
      this.diagnostics.warn(
        file,
        "empty-automaton",
        "the never claim reaches neither its end nor a cycle through an accept label, so every model passes",
      );
    const { assumptions, context } = this.setting();
    return {
      kind: "never",
      property: file.source.file,
      claim: automaton,
      assumptions,
      context: { ...context, never: file.source.text },
    };
  }

  invariant(text: Span): Question | Untranslated {
    return this.ofFormula(
      "invariant",
      this.reader.formula(text, { stateOnly: "an invariant", allows: "step" }),
      text,
    );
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
    return this.model.propertyProcess ? this.process(this.model.propertyProcess) : this.safety();
  }

  private process({ process: property, place }: NonNullable<Traits["propertyProcess"]>): Question {
    const claim = withinLimits(undefined, () => claimOfProcess(property));
    if (isEmpty(claim.automaton)) {
      this.diagnostics.warn(
        place,
        "empty-automaton",
        `${property.name} reaches no cycle through an "accept" location, so it accepts nothing, and every model passes`,
      );
    }
    return { kind: "process", property: property.name, claim, ...this.setting() };
  }

  private ofFormula(
    kind: "ltl" | "ctl" | "invariant",
    formula: Formula,
    text: Span,
    show: Show = this.notationOf(formula),
  ): Question | Untranslated {
    const heading: Heading = { kind, property: show(formula), show };
    if (kind !== "invariant" && speaksOfOneState(formula))
      this.diagnostics.warn(
        text,
        "no-temporal-operator",
        `${heading.property} has no temporal operator, so it speaks only of the initial state; for every state, put "${kind === "ltl" ? "G" : "AG"}" before it`,
      );
    if (kind === "ltl") return { ...heading, source: { formula }, text, ...this.setting() };
    if (kind === "ctl") return { ...heading, ctl: formula, ...this.setting() };
    const safety = {
      invariant: expressionOf(formula, this.model.system.pool),
      atoms: atomsOf(formula),
    };
    return { ...heading, safety, context: { propositions: Object.fromEntries(this.reader.used) } };
  }

  private notationOf(formula: Formula): Show {
    return this.reader.notationOf?.(formula) ?? showFormula;
  }

  private withDeadlocks(kind: Question["kind"], property: string, rest: SafetyProperty): Question {
    const ends = this.stateFormulas("endWhen", "end condition", {
      stateOnly: "an end condition",
    });
    const {
      properEnd: declared,
      system: { pool },
    } = this.model;
    if (ends.length === 0)
      return { kind, property, safety: { ...rest, deadlock: true, properEnd: declared } };
    const properEnd = pool.join("||", [
      ...(declared ? [declared] : []),
      ...ends.map((each) => expressionOf(each, pool)),
    ]);
    const context = {
      propositions: Object.fromEntries(this.reader.used),
      endWhen: ends.map((each) => this.notationOf(each)(each)),
    };
    return { kind, property, safety: { ...rest, deadlock: true, properEnd }, context };
  }

  private stateFormulas(
    which: "fairWhen" | "endWhen",
    name: string,
    options: FormulaOptions,
  ): Formula[] {
    const given = (this.options[which] ?? []).map((text) => wholeText(name, text));
    return [...this.ofItsFile[which], ...given].map((text) => this.reader.formula(text, options));
  }

  private setting(hoa?: string): { assumptions: Assumptions; context: Question["context"] } {
    const { fairnessMarks, isLockstep } = this.model;
    const given = this.options.fairness ?? this.ofItsFile.fairness;
    const fairness = given === "none" ? undefined : given;
    const marks = given === "none" ? [] : fairnessMarks;
    const marksTransitions = marks.some((mark) => !mark.includes("fair process "));
    if (isLockstep && (isToTransitions(fairness) || marksTransitions))
      refuseCombination("fairness to transitions", '"system sync"');
    const conditions = this.stateFormulas("fairWhen", "fairness condition", {
      stateOnly: "a fairness condition",
      allows: "inputs",
    });
    const assumptions = {
      ...this.model.fairness,
      processes: fairness,
      declared: marks.length > 0,
      recurring: [
        ...(this.model.fairness?.recurring ?? []),
        ...conditions.map((each) => expressionOf(each, this.model.system.pool)),
      ],
    };
    const context = {
      propositions: Object.fromEntries(this.reader.used),
      fairness: fairnessMarks.length > 0 ? given : fairness,
      declaredFairness: marks.length > 0 ? marks : undefined,
      fairWhen:
        conditions.length > 0 ? conditions.map((each) => this.notationOf(each)(each)) : undefined,
      hoa,
    };
    return { assumptions, context };
  }
}

/** A constant speaks of none. */
function speaksOfOneState(formula: Formula): boolean {
  const kinds = subformulasOf(formula).map(({ kind }) => kind);
  return kinds.includes("atom") && kinds.every((kind) => PROPOSITIONAL.includes(kind));
}
