// Instantiates the modules from `main` down, and declares every name.

import { addSignal, enumerated, type Signal } from "../../model/terms/signal.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { MAX_EXPRESSION_SIZE, MAX_NESTING, MAX_STATE_VALUES } from "../../text/limits.js";
import { lineAt } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import { symbolListener } from "../../text/symbols.js";
import type { Token } from "../../text/syntax/scanner.js";
import { boundsOf, constantIn, domainOf } from "./domains.js";
import type { Elaborator } from "./elaborator.js";
import { leastSizeOf } from "./module-sizes.js";
import { pathTo, type Scope } from "./names.js";
import type { ModuleSyntax, Statement, TermSyntax, TypeSyntax } from "./syntax/tree.js";
import { Unrolling } from "./unrolling.js";

export interface ModuleInstance extends Scope {
  /** The nearest `process` that it lies in, or else `main`. */
  readonly process: number;
  /** The modules that are being read on the way to it, its own last. */
  readonly ancestry: readonly ModuleSyntax[];
  /** In the order of the text, with the instances that a declaration makes in its place. */
  readonly contents: (Statement | ModuleInstance[])[];
}

/** A variable, or an element of one. Instances that it makes go to `made`. */
interface Declaration {
  readonly path: string;
  readonly token: Token;
  readonly section: Token;
  readonly within: ModuleInstance;
  readonly made: ModuleInstance[];
}

export class Hierarchy {
  readonly signals: Signal[] = [];
  /** The names of the processes, `main` first. */
  readonly processes: string[] = ["main"];
  readonly selector: Signal | undefined;
  private readonly modules = new Map<string, ModuleSyntax>();
  private readonly main: ModuleInstance;
  /** A type may use any constant, so types wait for all instances, and for the names that those define in each other. */
  private definitions: (() => void)[] = [];
  private types: (() => void)[] = [];
  private statementCount = 0;
  private readonly unrolling: Unrolling;

  constructor(
    modules: readonly ModuleSyntax[],
    private readonly elaborator: Elaborator,
    private readonly diagnostics: Diagnostics,
  ) {
    this.unrolling = new Unrolling(elaborator);
    for (const module of modules) {
      const { name } = module;
      const earlier = this.modules.get(name.text);
      if (earlier)
        refuse(name, `there is already a module "${name.text}", in line ${lineAt(earlier.name)}`);
      this.modules.set(name.text, module);
    }
    const main =
      this.modules.get("main") ?? refuse(modules[0].name, 'a model needs a "MODULE main"');
    if (main.parameters.length > 0) refuse(main.parameters[0], '"main" can have no parameters');
    if (leastSizeOf(main, this.modules) > MAX_EXPRESSION_SIZE) refuseSize(main.name);
    this.main = { path: "", process: 0, ancestry: [main], contents: [] };
    elaborator.names.entries.set("", { kind: "instance", token: main.name });
    this.include(this.main, this.main.ancestry);
    this.finishDeclarations();
    this.selector = this.processes.length > 1 ? this.declareSelector() : undefined;
  }

  /** An instance's statements come where it is declared. */
  *statements(instance: ModuleInstance = this.main): Generator<[Statement, ModuleInstance]> {
    for (const item of instance.contents) {
      if (!Array.isArray(item)) yield [item, instance];
      else for (const inner of item) yield* this.statements(inner);
    }
  }

  private finishDeclarations(): void {
    const work = [...this.definitions, ...this.types];
    [this.definitions, this.types] = [[], []];
    for (const each of work) this.diagnostics.attempt(each);
  }

  /** Adds the statements of the last of the modules. */
  private include(instance: ModuleInstance, ancestry: readonly ModuleSyntax[]): void {
    const { name, statements } = ancestry[ancestry.length - 1];
    if ((this.statementCount += statements.length + 1) > MAX_EXPRESSION_SIZE) refuseSize(name);
    for (const statement of this.unrolling.each(statements, instance)) {
      if (statement.kind === "variable") this.declareVariable(statement, { ...instance, ancestry });
      else if (statement.kind === "definition") this.declareDefinition(statement, instance);
      else if (statement.kind === "constant") this.elaborator.names.symbolOf(statement.name);
      else if (statement.kind === "inclusion")
        this.include(instance, this.withModule(ancestry, statement.name, 0));
      else instance.contents.push(statement);
    }
  }

  private withModule(
    ancestry: readonly ModuleSyntax[],
    name: Token,
    actuals: number,
  ): ModuleSyntax[] {
    const { modules } = this;
    if (!modules.has(name.text) && ["integer", "real"].includes(name.text))
      refuse(name, `"${name.text}" has infinitely many values; give a range, such as "0..255"`);
    const module =
      modules.get(name.text) ??
      refuse(
        name,
        `there is no module "${name.text}"${suggestion(name.text, ["boolean", ...modules.keys()])}`,
      );
    symbolListener?.use(name, () => module.name);
    if (ancestry.includes(module)) refuse(name, `the module "${name.text}" contains itself`);
    if (ancestry.length > MAX_NESTING)
      refuse(name, `modules are nested more than ${MAX_NESTING} deep`);
    const { length } = module.parameters;
    if (length !== actuals)
      refuse(
        name,
        `"${name.text}" has ${length} parameter${length === 1 ? "" : "s"}, and gets ${actuals}`,
      );
    return [...ancestry, module];
  }

  private declareDefinition(
    { name, value }: Statement & { kind: "definition" },
    scope: Scope,
  ): void {
    const { names } = this.elaborator;
    const token = name.kind === "member" ? name.name : name.token;
    const declare = (): void =>
      names.declare(this.pathOf(name, scope), { kind: "definition", token, body: value, scope });
    const isPlain =
      name.kind === "name" &&
      names.entries.get(pathTo(scope.path, token.text))?.kind !== "parameter";
    if (!isPlain) this.definitions.push(declare);
    else this.diagnostics.attempt(() => (names.checkClash(token), declare()));
  }

  private declareVariable(
    { name, type, section }: Statement & { kind: "variable" },
    within: ModuleInstance,
  ): void {
    const { names } = this.elaborator;
    const { token } = name;
    if (name.kind === "name") this.diagnostics.attempt(() => names.checkClash(token));
    const declaration = { path: this.pathOf(name, within), token, section, within, made: [] };
    within.contents.push(declaration.made);
    if (section.text === "input") names.ports.add(declaration.path);
    if (type.kind === "instance") return this.instantiate(declaration, type);

    this.diagnostics.attempt(() => {
      names.declare(declaration.path, { kind: "untyped", token });
      this.types.push(() => {
        names.entries.delete(declaration.path);
        this.declareTyped(declaration, type);
      });
    });
    let base: TypeSyntax = type;
    while (base.kind === "array" && base.element) base = base.element;
    for (const member of base.kind === "enumeration" ? base.values : []) {
      const constant = constantIn(member, this.elaborator.typing.dialect);
      if (constant) names.symbolOf(constant);
    }
  }

  private declareTyped(declaration: Declaration, syntax: TypeSyntax): void {
    const { elaborator } = this;
    const { path, token, section, within } = declaration;
    if (syntax.kind === "instance") {
      this.instantiate(declaration, syntax);
      this.finishDeclarations();
    } else if (syntax.kind === "array") {
      const [from, to] = boundsOf(
        syntax,
        within,
        elaborator,
        elaborator.typing.dialect === "cadence",
      );
      const [first, last] = [Math.min(from, to), Math.max(from, to)];
      if (last - first >= MAX_STATE_VALUES)
        refuse(token, `an array has at most ${MAX_STATE_VALUES} elements`);
      elaborator.names.declare(path, {
        kind: "array",
        token,
        first,
        length: last - first + 1,
        isDescending: from > to,
      });
      for (let i = first; i <= last && syntax.element; i++)
        this.declareTyped({ ...declaration, path: `${path}[${i}]` }, syntax.element);
    } else {
      if (this.signals.length >= MAX_STATE_VALUES)
        refuse(token, `the model has more than ${MAX_STATE_VALUES} variables`);
      const { type, domain } = domainOf(syntax, within, elaborator);
      const signal = addSignal(this.signals, path, domain, section.text === "IVAR");
      elaborator.names.declare(path, {
        kind: "variable",
        token,
        signal,
        type,
        isFrozen: section.text === "FROZENVAR",
      });
    }
  }

  private instantiate(
    { path, token, section, within, made }: Declaration,
    { module: name, actuals, isProcess }: TypeSyntax & { kind: "instance" },
  ): void {
    const { names } = this.elaborator;
    const ancestry = this.withModule(within.ancestry, name, actuals.length);
    if (section.text === "IVAR" || section.text === "FROZENVAR")
      refuse(name, `an instance of a module is declared in VAR, not in ${section.text}`);
    names.declare(path, { kind: "instance", token });
    ancestry[ancestry.length - 1].parameters.forEach((formal, i) =>
      names.declare(pathTo(path, formal.text), {
        kind: "parameter",
        token: formal,
        body: actuals[i],
        scope: within,
      }),
    );
    const process = isProcess ? this.processes.push(path) - 1 : within.process;
    const instance = { path, process, ancestry, contents: [] };
    made.push(instance);
    this.include(instance, ancestry);
  }

  private declareSelector(): Signal {
    const members = this.processes.map((label, i) => ({ value: BigInt(i), label }));
    const selector = addSignal(this.signals, "process", enumerated(members), true);
    const { entries, running } = this.elaborator.names;
    this.elaborator.names.selector = selector;
    this.processes.forEach((name, i) => {
      const path = pathTo(i > 0 ? name : "", "running");
      const own = entries.get(path);
      if (own)
        refuse(
          own.token,
          '"running" says whether this process takes the step, and cannot be declared here',
        );
      running.set(path, [selector, i]);
    });
    return selector;
  }

  /** In the old dialect, to declare a parameter is to declare the name that the caller gave for it. */
  private pathOf(name: TermSyntax, scope: Scope): string {
    return (
      this.elaborator.pathOf(name, scope, this.elaborator.typing.isOld) ??
      refuse(name.token, "this cannot be declared: it is no name with constant indices")
    );
  }
}

function refuseSize(module: Token): never {
  return refuse(module, `the instances have more than ${MAX_EXPRESSION_SIZE} statements together`);
}
