// Warnings of what is legal, but seldom meant. Each says only what the text itself proves.

import { actionsOf, type Action } from "../../model/actions.js";
import { Bounds } from "../../model/bounds.js";
import {
  transitionsOf,
  usesOfChannels,
  type Location,
  type Places,
  type Process,
  type Transition,
} from "../../model/system.js";
import type { Diagnostics } from "../../text/diagnostics.js";
import type { WarningCode } from "../../text/input-error.js";
import type { Position } from "../../text/source.js";
import type { ReadModel } from "./read-model.js";
import { differencesFromDivine } from "./effect-order.js";

type Mistake = [part: Parameters<Places["get"]>[0], code: WarningCode, message: string];

export function warnOfMistakes(read: ReadModel, diagnostics: Diagnostics): void {
  const actions = actionsOf(read.model);
  for (const find of [
    unusedVariables,
    unpairedChannels,
    unreachableLocations,
    falseGuards,
    stuckCommits,
    effectOrders,
  ]) {
    for (const [part, code, message] of find(read, actions))
      diagnostics.warn(read.places.get(part) as Position, code, message);
  }
}

function* unusedVariables({ scope }: ReadModel): Iterable<Mistake> {
  for (const variable of scope.unusedVariables()) {
    const { role, name, owner } = variable;
    if (role === "data")
      yield [
        variable,
        "unused-variable",
        `the variable "${name}"${owner ? ` of ${owner}` : ""} is never used`,
      ];
  }
}

function* unpairedChannels({ model }: ReadModel): Iterable<Mistake> {
  for (const [channel, { send, receive }] of usesOfChannels(model)) {
    const users = new Set([...send, ...receive].map(({ process }) => process));
    let problem: string | undefined;
    if (users.size === 0) problem = "is never used";
    else if (send.length === 0) problem = "has no sender";
    else if (receive.length === 0) problem = "has no receiver";
    else if (users.size === 1 && !channel.buffer)
      problem = "is used by one process only, which cannot meet itself";
    if (problem) yield [channel, "unpaired-channel", `the channel "${channel.name}" ${problem}`];
  }
}

function* unreachableLocations({ model }: ReadModel): Iterable<Mistake> {
  for (const process of allProcesses(model)) {
    const reached = reachableIn(process);
    for (const location of process.locations) {
      if (!reached.has(location))
        yield [
          location,
          "unreachable-location",
          `no transitions lead ${process.name} from its start to "${location.name}"`,
        ];
    }
  }
}

function* falseGuards({ model, places }: ReadModel): Iterable<Mistake> {
  for (const transition of allProcesses(model).flatMap(transitionsOf)) {
    const { guard, process, from } = transition;
    const bounds = new Bounds(({ range }) => range);
    if (process >= 0) bounds.setScalar(model.processes[process].location, from);
    // A macro's loop or parameter often switches a transition off on purpose.
    const isGenerated = places.get(transition)?.source.originOf !== undefined;
    if (!isGenerated && !bounds.assume(guard))
      yield [transition, "false-guard", "this guard is always false"];
  }
}

function* stuckCommits({ model }: ReadModel, actions: readonly Action[]): Iterable<Mistake> {
  const possible = new Set<Transition>(actions.flatMap(({ transitions }) => transitions));
  for (const process of model.processes) {
    for (const location of reachableIn(process)) {
      if (!location.isCommitted || location.transitions.some((each) => possible.has(each)))
        continue;
      const cause =
        location.transitions.length > 0
          ? ": a rendezvous needs a partner that is committed too"
          : "";
      yield [
        location,
        "stuck-commit",
        `${process.name} can never leave the committed location "${location.name}"${cause}`,
      ];
    }
  }
}

function* effectOrders({ model }: ReadModel, actions: readonly Action[]): Iterable<Mistake> {
  for (const [transition, message] of differencesFromDivine(model, actions))
    yield [transition, "effect-order", message];
}

function allProcesses({ processes, property }: ReadModel["model"]): readonly Process[] {
  return property ? [...processes, property] : processes;
}

function reachableIn({ locations, initial }: Process): Set<Location> {
  const reached = new Set([locations[initial]]);
  for (const { transitions } of reached)
    for (const { to } of transitions) reached.add(locations[to]);
  return reached;
}
