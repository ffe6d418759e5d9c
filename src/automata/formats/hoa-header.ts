import { FALSE, TRUE, type Label, type Labels } from "../../logic/labels.js";
import { refuse } from "../../text/diagnostics.js";
import { MAX_NESTING } from "../../text/limits.js";
import type { HoaToken, HoaTokens } from "./hoa-tokens.js";

/** `Inf(set)`, or with `isComplemented` `Inf(!set)`. */
export interface Recurrence {
  readonly set: number;
  readonly isComplemented: boolean;
}

const MAX_ATOMS = 1000;
const ONLY_ONCE = ["States:", "AP:", "Acceptance:"];

/** The header of one automaton, and the label expressions that it gives a meaning. */
export class HoaHeader {
  name: string | undefined;
  stateCount: number = Infinity;
  readonly starts: number[] = [];
  readonly atoms: HoaToken[] = [];
  /** Where each state is first named. */
  readonly mentions = new Map<number, HoaToken>();
  setCount: number = 0;
  /** All must hold; absent if the condition is false. */
  condition: Recurrence[] | undefined = [];
  private readonly aliases = new Map<string, Label>();
  private conditionName: string | undefined;
  /** Aliases may come before the atoms are declared. */
  private highestAtom: HoaToken | undefined;
  private unsupported: { place: HoaToken; cause: string } | undefined;

  constructor(
    private readonly tokens: HoaTokens,
    private readonly labels: Labels,
  ) {
    tokens.expect("HOA:");
    if (!/^v1(\.|$)/.test(tokens.next.text)) tokens.unexpected('the version "v1"');
    tokens.take();
    const seen = new Set<string>();
    while (tokens.next.kind === "header") {
      const item = tokens.take();
      if (seen.has(item.text) && ONLY_ONCE.includes(item.text))
        refuse(item, `"${item.text}" may stand only once`);
      seen.add(item.text);
      this.readItem(item);
    }
    if (!seen.has("Acceptance:")) tokens.unexpected('"Acceptance:"');
    if (this.unsupported) {
      const { place, cause } = this.unsupported;
      const name = this.conditionName
        ? `${this.conditionName} acceptance`
        : "this acceptance condition";
      refuse(
        place,
        `${name} is not supported, as it has ${cause}; only Büchi and generalized Büchi are`,
      );
    }
    this.checkAtoms();
  }

  /** What stands between square brackets. */
  label(): Label {
    const label = this.disjunction(0);
    this.checkAtoms();
    return label;
  }

  state(): number {
    const place = this.tokens.next;
    const state = this.tokens.number("a state", this.stateCount);
    if (!this.mentions.has(state)) this.mentions.set(state, place);
    if (this.tokens.next.text === "&")
      refuse(this.tokens.next, "alternating automata are not supported");
    return state;
  }

  private readItem(item: HoaToken): void {
    const { tokens } = this;
    const values = (): HoaToken[] => {
      const all = [];
      while (["name", "number", "string"].includes(tokens.next.kind)) all.push(tokens.take());
      return all;
    };
    if (item.text === "States:") this.stateCount = tokens.number("the number of states");
    else if (item.text === "Start:") this.starts.push(this.state());
    else if (item.text === "AP:") {
      const count = tokens.number("the number of propositions", MAX_ATOMS + 1);
      while (this.atoms.length < count)
        this.atoms.push(
          tokens.next.kind === "string"
            ? tokens.take()
            : tokens.unexpected("a proposition in quotes"),
        );
    } else if (item.text === "Alias:") {
      const name =
        tokens.next.kind === "alias" ? tokens.take() : tokens.unexpected("an alias such as @a");
      if (this.aliases.has(name.text)) refuse(name, `${name.text} is defined twice`);
      this.aliases.set(name.text, this.disjunction(0));
    } else if (item.text === "Acceptance:") {
      this.setCount = tokens.number("the number of acceptance sets");
      this.readCondition(0);
    } else if (item.text === "acc-name:") this.conditionName = values().at(0)?.text;
    else if (item.text === "name:") this.name = values().map(unquoted).join(" ");
    else if (item.text === "properties:")
      do values();
      while (tokens.accept("!"));
    // By the specification, only an item with a capital can change the meaning.
    else if (/^[A-Z]/.test(item.text))
      refuse(item, `the header item "${item.text}" is not supported`);
    else values();
  }

  private readCondition(depth: number): void {
    const { tokens } = this;
    for (let more = true; more;) {
      const token = this.bounded(depth);
      if (tokens.accept("(")) {
        this.readCondition(depth + 1);
        tokens.expect(")");
      } else if (tokens.accept("f")) this.condition = undefined;
      else if (tokens.accept("Inf") || tokens.accept("Fin")) {
        if (token.text === "Fin") this.unsupported ??= { place: token, cause: '"Fin"' };
        tokens.expect("(");
        const recurrence = {
          isComplemented: tokens.accept("!"),
          set: tokens.number("an acceptance set", this.setCount),
        };
        this.condition?.push(recurrence);
        tokens.expect(")");
      } else if (!tokens.accept("t")) tokens.unexpected('"Inf", "t" or "f"');
      if (tokens.next.text === "|")
        this.unsupported ??= { place: tokens.next, cause: "a disjunction" };
      more = tokens.accept("&") || tokens.accept("|");
    }
  }

  private disjunction(depth: number): Label {
    const { tokens, labels } = this;
    let any = FALSE;
    do {
      let all = TRUE;
      do all = labels.and(all, this.literal(depth));
      while (tokens.accept("&"));
      any = labels.or(any, all);
    } while (tokens.accept("|"));
    return any;
  }

  private literal(depth: number): Label {
    const { tokens, labels } = this;
    const token = this.bounded(depth);
    if (tokens.accept("!")) return labels.not(this.literal(depth + 1));
    if (tokens.accept("t")) return TRUE;
    if (tokens.accept("f")) return FALSE;
    if (token.kind === "alias")
      return this.aliases.get(tokens.take().text) ?? refuse(token, `${token.text} is not defined`);
    if (tokens.accept("(")) {
      const inner = this.disjunction(depth + 1);
      tokens.expect(")");
      return inner;
    }
    const atom = tokens.number("a proposition", MAX_ATOMS);
    if (atom > Number(this.highestAtom?.text ?? -1)) this.highestAtom = token;
    return labels.atom(atom);
  }

  private bounded(depth: number): HoaToken {
    const { next } = this.tokens;
    return depth > MAX_NESTING
      ? refuse(next, `this is nested more than ${MAX_NESTING} deep`)
      : next;
  }

  private checkAtoms(): void {
    const { highestAtom, atoms } = this;
    if (highestAtom && Number(highestAtom.text) >= atoms.length) {
      refuse(
        highestAtom,
        `there is no proposition ${highestAtom.text}: "AP:" declares ${atoms.length}`,
      );
    }
  }
}

export function unquoted({ text, kind }: HoaToken): string {
  return kind === "string" ? text.slice(1, -1).replace(/\\([^])/g, "$1") : text;
}
