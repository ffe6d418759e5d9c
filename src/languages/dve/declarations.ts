import type { Buffer, Channel, Places } from "../../model/system.js";
import { TYPE_RANGES, type ValueType, type Variable } from "../../model/variable.js";
import { refuse } from "../../text/diagnostics.js";
import { MAX_STATE_VALUES } from "../../text/limits.js";
import { wholeText } from "../../text/source.js";
import type { Token } from "../../text/syntax/scanner.js";
import type { Term } from "../../text/syntax/terms.js";
import type { Resolver } from "./resolver.js";
import type { Meaning } from "./scope.js";
import { parseExpression } from "./syntax/parser.js";
import type { ChannelSyntax, VariableSyntax } from "./syntax/tree.js";

/** Gives each declaration of a model its meaning, and its room in the state. */
export class Declarations {
  readonly variables: Variable[] = [];
  readonly channels: Channel[] = [];
  /** Those that a parameter could replace. */
  readonly constantNames = new Set<string>();
  private slots = 0;

  constructor(
    private readonly parameters: ReadonlyMap<string, string>,
    private readonly places: Places,
  ) {}

  /** Declares a name in the resolver's scope. `owner` is the process that it is local to. */
  declare(syntax: VariableSyntax | ChannelSyntax, resolver: Resolver, owner?: string): void {
    const { diagnostics, scope } = resolver;
    const meaning = diagnostics.attempt(() =>
      syntax.kind === "variable"
        ? this.variable(syntax, resolver, owner)
        : this.channel(syntax, resolver),
    );
    diagnostics.attempt(() => scope.declare(syntax.name, meaning ?? { kind: "broken" }));
  }

  location(process: Token, locationNames: readonly string[], initial: number): Variable {
    return this.allocate(process, {
      role: "location",
      owner: process.text,
      isArray: false,
      range: { min: 0, max: locationNames.length - 1 },
      initial: [initial],
      locationNames,
    });
  }

  private variable(syntax: VariableSyntax, resolver: Resolver, owner: string | undefined): Meaning {
    const { name, size, isConstant } = syntax;
    const length = size ? this.size(name, size, 1, resolver) : 1;
    const initial = initialValues(this.overridden(syntax), length, resolver);
    if (isConstant && !size) return { kind: "constant", value: initial[0] };
    const range = TYPE_RANGES[syntax.type.text as ValueType];
    const role = isConstant ? "constant" : "data";
    return {
      kind: "variable",
      variable: this.allocate(name, { role, owner, isArray: !!size, range, initial }),
    };
  }

  private overridden(syntax: VariableSyntax): VariableSyntax {
    const { name, isConstant, size } = syntax;
    if (!isConstant || size) return syntax;
    this.constantNames.add(name.text);
    const value = this.parameters.get(name.text);
    if (value === undefined) return syntax;
    return { ...syntax, initial: parseExpression(wholeText(`parameter ${name.text}`, value)) };
  }

  private channel(syntax: ChannelSyntax, resolver: Resolver): Meaning {
    const { name } = syntax;
    const types = syntax.types?.map(({ text }) => text as ValueType);
    const capacity = syntax.capacity ? this.size(name, syntax.capacity, 0, resolver) : 0;
    if (capacity > 0 && !types) {
      refuse(
        name,
        `a buffered channel needs a type, as in "channel {byte} ${name.text}[${capacity}]"`,
      );
    }
    const buffer = types && capacity > 0 ? this.buffer(name, types, capacity) : undefined;
    const channel = { name: name.text, types, buffer };
    this.channels.push(channel);
    this.places.set(channel, name);
    return { kind: "channel", channel };
  }

  private buffer(name: Token, types: readonly ValueType[], capacity: number): Buffer {
    const role = "buffer";
    const empty = new Array<number>(capacity).fill(0);
    return {
      capacity,
      length: this.allocate(name, {
        role,
        isArray: false,
        range: { min: 0, max: capacity },
        initial: [0],
      }),
      fields: types.map((type) =>
        this.allocate(name, { role, isArray: true, range: TYPE_RANGES[type], initial: empty }),
      ),
    };
  }

  private size(name: Token, term: Term, least: number, resolver: Resolver): number {
    const size = resolver.constant(term, `the size of "${name.text}"`);
    if (size < least || size > MAX_STATE_VALUES) {
      refuse(
        term.token,
        `the size of "${name.text}" is ${size}, but must be ${least}..${MAX_STATE_VALUES}`,
      );
    }
    return size;
  }

  private allocate(name: Token, facts: Omit<Variable, "id" | "name" | "slot">): Variable {
    const variable = { ...facts, id: this.variables.length, name: name.text, slot: this.slots };
    if (this.slots + facts.initial.length > MAX_STATE_VALUES) {
      refuse(name, `with "${name.text}" a state holds more than ${MAX_STATE_VALUES} values`);
    }
    this.slots += facts.initial.length;
    this.variables.push(variable);
    this.places.set(variable, name);
    return variable;
  }
}

function initialValues(syntax: VariableSyntax, length: number, resolver: Resolver): number[] {
  const { name, type, size, initial = [] } = syntax;
  if (syntax.initial && Array.isArray(initial) !== (size !== undefined)) {
    const form = size
      ? "is an array and needs a list in braces"
      : "is no array and takes one value";
    refuse(name, `"${name.text}" ${form}`);
  }
  const terms = [initial].flat();
  if (terms.length > length) {
    const message = `"${name.text}" has ${length} elements; the values from here on are ignored`;
    resolver.diagnostics.warn(terms[length].token, "long-initialiser", message);
  }
  const { min, max } = TYPE_RANGES[type.text as ValueType];
  const values = terms.slice(0, length).map((term) => {
    const value = resolver.constant(term, `the initial value of "${name.text}"`);
    if (value < min || value > max) {
      refuse(term.token, `${value} does not fit "${name.text}": ${type.text} holds ${min}..${max}`);
    }
    return value;
  });
  return Array.from({ length }, (_, i) => values[i] ?? 0);
}
