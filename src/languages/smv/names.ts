// Every name of a model is a path from `main`, such as `p.buffer[2]`, in one table. So a module can
// declare a name in another instance, and use one that is declared later.

import type { Signal } from "../../model/terms/signal.js";
import { refuse } from "../../text/diagnostics.js";
import { MAX_STATE_VALUES } from "../../text/limits.js";
import { lineAt } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import { symbolListener, type Description } from "../../text/symbols.js";
import type { Token } from "../../text/syntax/scanner.js";
import { showTerm } from "./syntax/term-text.js";
import type { TermSyntax } from "./syntax/tree.js";
import { FIRST_SYMBOL, type Type } from "./values/value.js";

/** The instance in which a text is read. That of `main` has the empty path. */
export interface Scope {
  readonly path: string;
  /** The names that a formula has besides the model's. */
  readonly proposition?: (name: string) => Definition | undefined;
}

export type Entry =
  | Definition
  | Variable
  | {
      readonly kind: "array";
      readonly token: Token;
      readonly first: number;
      readonly length: number;
      readonly isDescending?: boolean;
    }
  | { readonly kind: "instance"; readonly token: Token }
  /** Its type is yet to be worked out. */
  | { readonly kind: "untyped"; readonly token: Token };

export interface Definition {
  readonly kind: "definition" | "parameter";
  readonly token: Token;
  readonly body: TermSyntax;
  readonly scope: Scope;
}

export interface Variable {
  readonly kind: "variable";
  readonly token: Token;
  readonly signal: Signal;
  readonly type: Type;
  readonly isFrozen: boolean;
}

const TRUTHS = ["FALSE", "TRUE"];
const MOST_NAMES = 16 * MAX_STATE_VALUES;

export function pathTo(base: string, name: string): string {
  return base === "" ? name : `${base}.${name}`;
}

export class Names {
  readonly entries: Map<string, Entry> = new Map();
  /** The symbolic constants, which are global. */
  readonly symbols: Map<string, { readonly value: bigint; readonly token: Token }> = new Map();
  /** For the path of each `running`, the selector of the processes and its value. */
  readonly running: Map<string, readonly [selector: Signal, process: number]> = new Map();
  /** In a model with processes, the input that says which of them takes a step. */
  selector: Signal | undefined;
  /** The paths that Cadence's `input` declares. */
  readonly ports: Set<string> = new Set();

  declare(path: string, entry: Entry): void {
    const { token } = entry;
    const earlier = this.entries.get(path);
    if (earlier) {
      const what = earlier.kind === "parameter" ? "a parameter" : "declared";
      refuse(token, `"${path}" is already ${what}, in line ${lineAt(earlier.token)}`);
    }
    if (this.entries.size >= MOST_NAMES)
      refuse(token, `the model has more than ${MOST_NAMES} names`);
    this.entries.set(path, entry);
    if (!path.endsWith("]")) symbolListener?.declare(token, () => this.describe(path, token));
  }

  /** Tells an editor that a word ends in a path, or else is a symbolic constant or a proposition. */
  noteUse(token: Token, path: string, scope?: Scope): void {
    symbolListener?.use(
      token,
      () =>
        (this.entries.get(path) ?? this.symbols.get(token.text) ?? scope?.proposition?.(token.text))
          ?.token,
    );
  }

  /** For a name that is declared after the constant. The other order matters only where it is used. */
  checkClash(name: Token): void {
    const symbol = this.symbols.get(name.text);
    if (symbol)
      refuse(
        name,
        `"${name.text}" is already a symbolic constant, in line ${lineAt(symbol.token)}`,
      );
  }

  symbolOf(token: Token): bigint {
    const { symbols } = this;
    const symbol = symbols.get(token.text) ?? {
      value: FIRST_SYMBOL + BigInt(TRUTHS.length + symbols.size),
      token,
    };
    symbols.set(token.text, symbol);
    symbolListener?.declare(symbol.token, () => ({
      kind: "enum value",
      text: `symbolic constant ${token.text}`,
    }));
    symbolListener?.use(token, () => symbol.token);
    return symbol.value;
  }

  /** Those of an instance at any depth, by their paths from it. */
  variablesIn(path: string): Map<string, Variable> {
    return new Map(
      [...this.entries].flatMap(([each, entry]) =>
        entry.kind === "variable" && each.startsWith(`${path}.`)
          ? [[each.slice(path.length + 1), entry]]
          : [],
      ),
    );
  }

  show(value: bigint, { kind }: Type): string {
    if (kind === "boolean") return value === 1n ? "TRUE" : "FALSE";
    if (kind === "process") return `${this.selector?.members?.[Number(value)].label}`;
    return kind === "word" || kind === "integer" || value < FIRST_SYMBOL
      ? `${value}`
      : [...TRUTHS, ...this.symbols.keys()][Number(value - FIRST_SYMBOL)];
  }

  /** The value of the selector while the process at this path runs, if there is one. */
  processAt(path: string): number | undefined {
    return this.running.get(pathTo(path, "running"))?.[1];
  }

  refuseUnknown(path: string, token: Token): never {
    const start =
      path.replace(/"[^"]*"/g, (quoted) => " ".repeat(quoted.length)).lastIndexOf(".") + 1;
    const [prefix, name] = [path.slice(0, start), path.slice(start)];
    const siblings = [...this.entries.keys()].flatMap((each) =>
      each.startsWith(prefix) ? each.slice(start) : [],
    );
    const isKnown = (part: string): boolean => siblings.includes(part) || this.symbols.has(part);
    const advice =
      name === "running"
        ? '; only a "process" instance has it, and "main" in a model with processes'
        : name.includes("-") && isKnown(name.split("-")[0])
          ? `; a "-" can be part of a name, so put a space after "${name.split("-")[0]}"`
          : /^(true|false)$/i.test(name)
            ? `; SMV writes "${name.toUpperCase()}"`
            : suggestion(name, [...siblings, ...this.symbols.keys()]);
    return refuse(token, `"${token.text === name ? name : path}" is not declared${advice}`);
  }

  private describe(path: string, { text: name }: Token): Description | undefined {
    const entry = this.entries.get(path);
    if (entry && "body" in entry) {
      const kind = entry.kind === "parameter" ? "bound name" : "function";
      return { kind, text: `${entry.kind} ${name} := ${showTerm(entry.body)}` };
    }
    return { kind: "variable", text: `${name}: ${this.typeAt(path)}` };
  }

  private typeAt(path: string): string {
    const entry = this.entries.get(path);
    if (entry?.kind === "array") {
      const { first, length } = entry;
      return `array ${first}..${first + length - 1} of ${this.typeAt(`${path}[${first}]`)}`;
    }
    if (entry?.kind !== "variable") return entry?.kind === "instance" ? "instance" : "?";
    const { type, signal } = entry;
    if (type.kind === "word") return `${type.isSigned ? "" : "un"}signed word[${type.width}]`;
    if (type.kind === "boolean") return "boolean";
    const labels = signal.members?.map(({ label }) => label);
    return labels ? `{${labels.join(", ")}}` : `${signal.min}..${signal.max}`;
  }
}
