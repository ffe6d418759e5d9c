import { showType, showValue, type Type } from "../../../model/types.js";
import { refuse } from "../../../text/diagnostics.js";
import { InputError } from "../../../text/input-error.js";
import { lineAt } from "../../../text/source.js";
import { suggestion } from "../../../text/suggestion.js";
import { symbolListener, type Description, type SymbolKind } from "../../../text/symbols.js";
import type { Token } from "../../../text/syntax/scanner.js";
import type { TermSyntax } from "../../../text/syntax/terms.js";
import type { FunctionSyntax, ProcedureSyntax } from "../syntax/tree.js";
import type { Binding, ChannelDeclaration, Instance, Typed, VariableDeclaration } from "./tree.js";

/** What a name stands for. Messages call it by its `kind`. */
export type Meaning =
  | { readonly kind: "variable"; readonly variable: VariableDeclaration }
  | { readonly kind: "constant"; readonly type: Type; readonly cells: readonly number[] }
  | { readonly kind: "bound name"; readonly binding: Binding }
  | { readonly kind: "channel"; readonly channel: ChannelDeclaration }
  | { readonly kind: "type"; readonly type: Type }
  | { readonly kind: "proposition"; readonly value: (use: Token) => Typed }
  | {
      readonly kind: "test of a step";
      readonly of: (scope: Scope, whole: TermSyntax, operand: TermSyntax) => Typed;
    }
  | Routine
  | ProcessMeaning
  | Template
  /** Its declaration was refused, and its uses need no complaints of their own. */
  | { readonly kind: "broken" };

export interface Routine {
  readonly kind: "function" | "procedure";
  readonly syntax: FunctionSyntax | ProcedureSyntax;
  readonly scope: Scope;
}

export interface ProcessMeaning {
  readonly kind: "process";
  readonly instance: Instance;
  readonly locals: Scope;
}

export interface Template {
  readonly kind: "template";
  keyTypes: readonly Type[];
  /** By the cells of their keys, joined. */
  readonly instances: Map<string, ProcessMeaning>;
}

interface Entry {
  readonly name: Token;
  /** A declaration may be checked only when it is first needed. */
  meaning: Meaning | (() => Meaning) | "being checked";
  isUsed: boolean;
}

export class Scope {
  constructor(
    readonly outer?: Scope,
    private readonly entries: Map<string, Entry> = new Map(),
  ) {}

  /** The same names, with those of another scope behind them. */
  over(other: Scope): Scope {
    return new Scope(this.outer?.over(other) ?? other, this.entries);
  }

  declare(name: Token, meaning: Meaning | (() => Meaning)): void {
    const earlier = this.entries.get(name.text)?.name;
    if (earlier) {
      const [first, second] = earlier.offset > name.offset ? [name, earlier] : [earlier, name];
      refuse(
        second,
        `"${name.text}" is declared twice; the first time is on line ${lineAt(first)}`,
      );
    }
    const entry: Entry = { name, meaning, isUsed: false };
    this.entries.set(name.text, entry);
    symbolListener?.declare(name, () =>
      typeof entry.meaning === "object" ? describe(name.text, entry.meaning) : undefined,
    );
  }

  own(name: string): Meaning | undefined {
    const entry = this.entries.get(name);
    if (entry?.meaning === "being checked")
      refuse(entry.name, `"${name}" is defined in terms of itself`);
    if (typeof entry?.meaning !== "function") return entry?.meaning;
    const check = entry.meaning;
    entry.meaning = "being checked";
    return (entry.meaning = check());
  }

  has(name: string): boolean {
    return this.entries.has(name) || (this.outer?.has(name) ?? false);
  }

  find(name: string): Meaning | undefined {
    return this.own(name) ?? this.outer?.find(name);
  }

  /** Where only some kinds of name can stand, no other hides them. This counts as a use. */
  findAs<Kind extends Meaning["kind"]>(
    name: Token | string,
    ...kinds: Kind[]
  ): (Meaning & { kind: Kind }) | undefined {
    const text = typeof name === "string" ? name : name.text;
    const meaning = this.own(text);
    if (!kinds.includes(meaning?.kind as Kind)) return this.outer?.findAs(name, ...kinds);
    const entry = this.entries.get(text) as Entry;
    entry.isUsed = true;
    if (typeof name !== "string") symbolListener?.use(name, () => entry.name);
    return meaning as Meaning & { kind: Kind };
  }

  /** The meaning of a name that is used as a `role`. */
  require(name: Token, role: string): Exclude<Meaning, { kind: "broken" }> {
    const meaning = this.find(name.text);
    if (!meaning) {
      refuse(
        name,
        `there is no ${role} named "${name.text}"${suggestion(name.text, this.names()) || this.memberAdvice(name.text)}`,
      );
    }
    if (meaning.kind === "broken") throw new InputError([]);
    return this.findAs(name, meaning.kind) as typeof meaning;
  }

  /** Its own that nothing has required. */
  unused(): Meaning[] {
    return [...this.entries].flatMap(([name, { isUsed }]) =>
      isUsed ? [] : (this.own(name) as Meaning),
    );
  }

  ownNames(): string[] {
    return [...this.entries.keys()];
  }

  names(): string[] {
    return [...this.ownNames(), ...(this.outer?.names() ?? [])];
  }

  private memberAdvice(name: string): string {
    for (const { meaning } of this.entries.values()) {
      const owner = typeof meaning === "object" ? meaning : undefined;
      const [process] = owner?.kind === "template" ? owner.instances.values() : [owner];
      if (process?.kind !== "process") continue;
      const { instance, locals } = process;
      if (instance.locations.has(name)) return `; did you mean "${instance.name}.${name}"?`;
      if (locals.entries.has(name)) return `; did you mean "${instance.name}->${name}"?`;
    }
    return this.outer?.memberAdvice(name) ?? "";
  }
}

export function locationNamed(name: Token, { locations, syntax }: Instance): number {
  const position = locations.get(name.text);
  symbolListener?.use(name, () => syntax.locations.find(({ text }) => text === name.text));
  if (position !== undefined) return position;
  if (syntax.isDamaged) throw new InputError([]);
  const advice =
    syntax.locations.length === 0
      ? `; declare it with "state ${name.text};"`
      : suggestion(name.text, locations.keys());
  return refuse(name, `process ${syntax.name.text} has no location "${name.text}"${advice}`);
}

function describe(name: string, meaning: Meaning): Description | undefined {
  const as = (kind: SymbolKind, rest: string, word: string = kind): Description => ({
    kind,
    text: `${word} ${name}${rest}`,
  });
  const constant = (type: Type, cells: readonly number[]): Description =>
    type.kind === "enum" && type.names[cells[0]] === name
      ? as("enum value", `: ${showType(type)}`)
      : as("constant", `: ${showType(type)} = ${showValue(type, cells)}`);
  switch (meaning.kind) {
    case "constant":
      return constant(meaning.type, meaning.cells);
    case "variable": {
      const { type, constant: cells } = meaning.variable;
      return cells ? constant(type, cells) : as("variable", `: ${showType(type)}`);
    }
    case "bound name":
      return as("bound name", `: ${showType(meaning.binding.type)}`);
    case "channel": {
      const { items = [], indices, capacity } = meaning.channel;
      const sizes = [...indices.map(showType), capacity].map((each) => `[${each}]`);
      return as("channel", `: {${items.map(showType).join(", ")}}${sizes.join("")}`);
    }
    case "type":
      return as("type", ` = ${showType({ ...meaning.type, name: undefined })}`);
    case "function":
    case "procedure": {
      const parameters = meaning.syntax.parameters.map((each) => each.name.text);
      return as("function", `(${parameters.join(", ")})`, meaning.syntax.kind);
    }
    case "template":
      return as(
        "process",
        `(${meaning.keyTypes.map(showType).join(", ")}), ${meaning.instances.size} times`,
      );
    case "process":
      return as("process", "");
    default:
      return undefined;
  }
}
