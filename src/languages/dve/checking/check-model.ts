import { refuse } from "../../../text/diagnostics.js";
import { suggestion } from "../../../text/suggestion.js";
import type { DeclarationSyntax, GlobalSyntax, ModelSyntax } from "../syntax/tree.js";
import type { Checker, Setting } from "./checker.js";
import { Declarations } from "./declarations.js";
import { Instantiator } from "./instances.js";
import { orderedByLoops } from "./loop-order.js";
import { checkBody, collectDeclared, declareLocals, newProcess, repeatedIn } from "./processes.js";
import { Scope, type ProcessMeaning } from "./scope.js";
import type { ChannelDeclaration, CheckedModel, VariableDeclaration } from "./tree.js";
import { ValueChecker } from "./values.js";

export interface Checked {
  readonly model: CheckedModel;
  /** Of the global scope. */
  readonly checker: Checker;
  /** That one and those of the processes. */
  readonly scopes: readonly Scope[];
  /** Those that a parameter could replace. */
  readonly constantNames: ReadonlySet<string>;
}

/** Parameters replace the values of constants. The diagnostics get every independent error, and the result is whole only if there is none. */
export function checkModel(
  syntax: ModelSyntax,
  parameters: ReadonlyMap<string, string>,
  setting: Omit<Setting, "isPlain">,
): Checked {
  const { diagnostics } = setting;
  const lost = new Scope();
  for (const token of syntax.lostNames.values()) lost.declare(token, { kind: "broken" });
  const checker = new ValueChecker(new Scope(lost), {
    ...setting,
    isPlain: syntax.declarations.every(isPlain),
  });
  const { scope } = checker;
  const declarations = new Declarations(parameters);
  const instantiator = new Instantiator(checker);
  const { processes } = instantiator;

  // All names come first, since anything may be read before it is declared.
  declarations.declare(checker, syntax.declarations.filter(isDeclaration));
  const plain = new Map<GlobalSyntax, ProcessMeaning>();
  for (const each of syntax.declarations) {
    if (each.kind !== "process") continue;
    const isProperty = each.isProperty || each.name.text === syntax.property?.text;
    if (!each.parameters)
      plain.set(each, newProcess(each, each.name.text, isProperty, new Scope(scope)));
    diagnostics.attempt(() =>
      each.parameters
        ? instantiator.declare(each)
        : scope.declare(each.name, plain.get(each) as ProcessMeaning),
    );
  }
  const globals = {
    variables: new Array<VariableDeclaration>(),
    channels: new Array<ChannelDeclaration>(),
  };
  collectDeclared(scope, globals);
  for (const each of syntax.declarations) {
    if (plain.has(each)) processes.push(plain.get(each) as ProcessMeaning);
    else if (each.kind === "process") diagnostics.attempt(() => instantiator.instantiateAll(each));
    else if (each.kind === "instance" || each.kind === "loop")
      diagnostics.attempt(() => instantiator.instantiate(checker, each));
  }
  instantiator.warnOfIdleTemplates();

  if (syntax.property) scope.findAs(syntax.property, "process");
  const isLockstep = syntax.composition?.text === "sync";
  for (const process of processes) declareLocals(checker, process, declarations);
  for (const process of processes) checkBody(checker, process, isLockstep);
  const instances = processes.map(({ instance }) => instance);
  const ordered = new Map([...instantiator.ordered, ...orderedByLoops(instances, diagnostics)]);
  const model = { ...globals, instances, isLockstep, ordered };
  for (const check of [checkSystem, checkPropertyNames])
    diagnostics.attempt(() => check(syntax, model, diagnostics.hasErrors));
  return {
    model,
    checker,
    scopes: [scope, ...processes.map(({ locals }) => locals)],
    constantNames: declarations.constantNames,
  };
}

function isDeclaration(syntax: GlobalSyntax): syntax is DeclarationSyntax {
  return !["process", "instance", "loop", "property"].includes(syntax.kind);
}

/** Whether DiVinE 2 could have declared it. */
export function isPlain(syntax: GlobalSyntax): boolean {
  if (syntax.kind === "channel")
    return syntax.dimensions.length < 2 && !syntax.isLossy && !syntax.isUnordered;
  if (syntax.kind === "process")
    return (
      !syntax.parameters &&
      syntax.declarations.every(isPlain) &&
      syntax.transitions.every(({ name }) => !name)
    );
  if (syntax.kind !== "variable") return false;
  const { type, dimensions, isInput } = syntax;
  return (
    !isInput &&
    dimensions.length < 2 &&
    type.kind === "domain" &&
    type.first.token.kind === "symbol" &&
    !type.last &&
    !type.isOptional
  );
}

function checkSystem(
  { property, composition, lostNames }: ModelSyntax,
  { instances, channels, isLockstep }: CheckedModel,
  hasErrors: boolean,
): void {
  const names = instances.map(({ name }) => name);
  if (property && !names.includes(property.text) && !lostNames.has(property.text))
    refuse(
      property,
      `there is no process named "${property.text}"${suggestion(property.text, names)}`,
    );
  const lossy = [...channels, ...instances.flatMap((each) => each.channels)].find(
    ({ isLossy }) => isLossy,
  );
  if (isLockstep && lossy) refuse(lossy.name, 'channels cannot be used under "system sync"');
  if (composition && !hasErrors && instances.every(({ isProperty }) => isProperty))
    refuse(
      property ?? composition,
      `the system needs a process${instances.length > 0 ? " besides the property process" : ""}`,
    );
}

function checkPropertyNames({ declarations }: ModelSyntax): void {
  const twice = repeatedIn(
    declarations.flatMap((each) =>
      each.kind === "property" || (each.kind === "process" && each.isProperty) ? each.name : [],
    ),
  );
  if (twice) refuse(twice, `there are two properties named "${twice.text}"`);
}
