import type { Expression } from "../../model/expression.js";
import type { Channel } from "../../model/system.js";
import type { Variable } from "../../model/variable.js";
import { refuse } from "../../text/diagnostics.js";
import { InputError } from "../../text/input-error.js";
import { lineAt } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import type { Token } from "../../text/syntax/scanner.js";

/** What a name stands for. */
export type Meaning =
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "channel"; readonly channel: Channel }
  | { readonly kind: "proposition"; readonly expression: () => Expression }
  | ProcessMeaning
  /** Its declaration was refused, and its uses need no complaints of their own. */
  | { readonly kind: "broken" };

export interface ProcessMeaning {
  readonly kind: "process";
  readonly locals: Scope;
  readonly locations: ReadonlyMap<string, number>;
  /** Absent for the property process, which is no part of the state. */
  readonly location?: Variable;
}

interface Entry {
  readonly name: Token;
  readonly meaning: Meaning;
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

  declare(name: Token, meaning: Meaning): void {
    const earlier = this.entries.get(name.text)?.name;
    if (earlier) {
      refuse(
        name,
        `"${name.text}" is declared twice; the first time is on line ${lineAt(earlier)}`,
      );
    }
    this.entries.set(name.text, { name, meaning, isUsed: false });
  }

  own(name: string): Meaning | undefined {
    return this.entries.get(name)?.meaning;
  }

  find(name: string): Meaning | undefined {
    return this.entryOf(name)?.meaning;
  }

  /** A process may be hidden by a variable, yet `P.s` and `P->x` can only mean the process. */
  findProcess(name: string): ProcessMeaning | undefined {
    const meaning = this.own(name);
    return meaning?.kind === "process" ? meaning : this.outer?.findProcess(name);
  }

  /** Where only a channel can stand, no other name hides one. */
  requireChannel(name: Token): Channel {
    const meaning = this.findChannel(name.text) ?? this.require(name, "channel");
    if (meaning.kind !== "channel")
      refuse(name, `"${name.text}" is a ${meaning.kind}, not a channel`);
    return meaning.channel;
  }

  /** The meaning of a name that is used as a `role`. */
  require(name: Token, role: string): Exclude<Meaning, { kind: "broken" }> {
    const entry = this.entryOf(name.text);
    if (!entry) {
      refuse(
        name,
        `there is no ${role} named "${name.text}"${suggestion(name.text, this.names()) || this.memberAdvice(name.text)}`,
      );
    }
    const { meaning } = entry;
    entry.isUsed = true;
    if (meaning.kind === "broken") throw new InputError([]);
    return meaning;
  }

  /** The variables that nothing has required, here or in a process. */
  unusedVariables(): Variable[] {
    return [...this.entries.values()].flatMap(({ meaning, isUsed }) => {
      if (meaning.kind === "process") return meaning.locals.unusedVariables();
      return meaning.kind === "variable" && !isUsed ? [meaning.variable] : [];
    });
  }

  ownNames(): string[] {
    return [...this.entries.keys()];
  }

  names(): string[] {
    return [...this.ownNames(), ...(this.outer?.names() ?? [])];
  }

  private findChannel(name: string): Meaning | undefined {
    const meaning = this.own(name);
    return meaning?.kind === "channel" ? meaning : this.outer?.findChannel(name);
  }

  private memberAdvice(name: string): string {
    for (const owner of this.names()) {
      const process = this.findProcess(owner);
      if (process?.locations.has(name)) return `; did you mean "${owner}.${name}"?`;
      if (process?.locals.own(name)) return `; did you mean "${owner}->${name}"?`;
    }
    return "";
  }

  private entryOf(name: string): Entry | undefined {
    return this.entries.get(name) ?? this.outer?.entryOf(name);
  }
}

export function locationNamed(name: Token, processName: string, process: ProcessMeaning): number {
  const position = process.locations.get(name.text);
  if (position !== undefined) return position;
  const advice = suggestion(name.text, process.locations.keys());
  return refuse(name, `process ${processName} has no location "${name.text}"${advice}`);
}
