import { ExpressionPool } from "../../model/expression.js";
import {
  usesOfChannels,
  type System,
  type Places,
  type SystemProcess,
} from "../../model/system.js";
import { refuse, type Diagnostics } from "../../text/diagnostics.js";
import { MAX_RENDEZVOUS_PAIRS } from "../../text/limits.js";
import type { Position, Span } from "../../text/source.js";
import { suggestion } from "../../text/suggestion.js";
import { Declarations } from "./declarations.js";
import { ProcessReader, type DeclaredProcess } from "./processes.js";
import { Resolver } from "./resolver.js";
import { locationNamed, Scope, type ProcessMeaning } from "./scope.js";
import { namingOtherLanguages } from "./syntax/other-languages.js";
import { parseModel } from "./syntax/parser.js";
import type { ModelSyntax, ProcessSyntax } from "./syntax/tree.js";

/** A model, with what it takes to read more expressions over it. */
export interface ReadModel {
  readonly model: System;
  readonly scope: Scope;

  readonly places: Places;
  readonly constantNames: ReadonlySet<string>;
}

/**
 * From text to a checked model. Parameters replace the values of constants. Throws an `InputError`
 * with every independent error.
 */
export function readModel(
  text: Span,
  overflow: System["overflow"],
  parameters: ReadonlyMap<string, string>,
  diagnostics: Diagnostics,
): ReadModel {
  const syntax = namingOtherLanguages(text, () => parseModel(text));
  const global = new Resolver(new Scope(), new ExpressionPool(), diagnostics);
  const { scope, pool } = global;
  const places: Places = new Map();
  diagnostics.attempt(() => checkPropertyName(syntax));

  // All names come first, since `P.s` and `P->x` may be read before `P` is declared.
  const declarations = new Declarations(parameters, places);
  for (const declaration of syntax.declarations) declarations.declare(declaration, global);
  const declared = syntax.processes.map((process) =>
    declareProcess(process, process.name.text === syntax.property?.text, declarations, global),
  );

  const isLockstep = syntax.composition.text === "sync";
  const reader = new ProcessReader(isLockstep, places);
  const processes: SystemProcess[] = [];
  let property: System["property"];
  for (const process of declared) {
    const { location } = process.meaning;
    if (location) processes.push({ ...reader.read(process, processes.length), location });
    else property = reader.read(process, -1);
  }
  diagnostics.stopOnErrors();

  const { variables, channels, constantNames } = declarations;
  const hasCosts = syntax.processes.some(({ transitions }) =>
    transitions.some(({ cost, time }) => cost ?? time),
  );
  const initialStates = [Int32Array.from(variables.flatMap(({ initial }) => initial))];
  const model = {
    pool,
    initialStates,
    variables,
    channels,
    processes,
    property,
    isLockstep,
    hasCosts,
    overflow,
  };
  checkRendezvousCount(model, places);
  return { model, scope, places, constantNames };
}

function checkRendezvousCount(model: System, places: Places): void {
  let pairs = 0;
  for (const [channel, { send, receive }] of usesOfChannels(model)) {
    pairs += channel.buffer ? 0 : send.length * receive.length;
    if (pairs > MAX_RENDEZVOUS_PAIRS)
      refuse(
        places.get(channel) as Position,
        `with "${channel.name}" there are more than ${MAX_RENDEZVOUS_PAIRS} pairs of a sending and a receiving transition`,
      );
  }
}

function checkPropertyName({ property, processes }: ModelSyntax): void {
  if (!property) return;
  const names = processes.map(({ name }) => name.text);
  if (!names.includes(property.text)) {
    refuse(
      property,
      `there is no process named "${property.text}"${suggestion(property.text, names)}`,
    );
  }
  if (names.length === 1)
    refuse(property, "the system needs a process besides the property process");
}

function declareProcess(
  syntax: ProcessSyntax,
  isProperty: boolean,
  declarations: Declarations,
  { scope, pool, diagnostics }: Resolver,
): DeclaredProcess {
  const { name } = syntax;
  const locations = new Map<string, number>();
  for (const location of syntax.locations) {
    if (!locations.has(location.text)) locations.set(location.text, locations.size);
    else
      diagnostics.attempt(() => refuse(location, `location "${location.text}" is declared twice`));
  }

  const locals = new Scope(scope);
  const unplaced: ProcessMeaning = { kind: "process", locals, locations };
  const initial = diagnostics.attempt(() => initialLocation(syntax, unplaced)) ?? 0;
  const location = isProperty
    ? undefined
    : declarations.location(name, [...locations.keys()], initial);
  const meaning = { ...unplaced, location };
  diagnostics.attempt(() => scope.declare(name, meaning));

  const resolver = new Resolver(locals, pool, diagnostics);
  for (const variable of syntax.variables) {
    // A property process has no effects, so its variables never change.
    declarations.declare(
      isProperty ? { ...variable, isConstant: true } : variable,
      resolver,
      name.text,
    );
  }
  return { syntax, meaning, resolver, initial };
}

function initialLocation(
  { name, initial, locations }: ProcessSyntax,
  process: ProcessMeaning,
): number {
  if (initial.length === 0) {
    refuse(
      name,
      `process ${name.text} needs an initial location, as in "init ${locations[0].text};"`,
    );
  }
  if (initial.length > 1)
    refuse(initial[1], `process ${name.text} can have only one initial location`);
  return locationNamed(initial[0], name.text, process);
}
