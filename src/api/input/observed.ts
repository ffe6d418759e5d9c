// What the names of `--observe` mean in a model.

import type { Feature } from "../../interfaces/features.js";
import { actionsOf } from "../../model/actions.js";
import { kindOfValues, Observation, stemOf, type Source } from "../../model/observation.js";
import { transitionsOf } from "../../model/system.js";
import { Diagnostics } from "../../text/diagnostics.js";
import { InputError } from "../../text/input-error.js";
import { suggestion } from "../../text/suggestion.js";
import { aText, listOf, refuseArgument, type Reader } from "./arguments.js";
import type { LoadedModel } from "./models.js";

export const someNames: Reader<readonly string[]> = (value, name) => {
  const names = listOf(aText)(value, name);
  return names.length > 0 ? [...new Set(names)] : refuseArgument(name, "at least one name", value);
};

/** A name must have one meaning, or what it also names would go unseen. A transition may be named after the channel that it uses. */
export function observationOf(
  model: LoadedModel,
  names: readonly string[],
  feature: Feature,
): Observation {
  const { system } = model.withProcesses(feature);
  const reader = model.formulaReader([], new Diagnostics());
  const transitions = system.processes.flatMap(transitionsOf);
  const named = transitions.flatMap(({ written }) => written?.name ?? []);
  const stems = system.channels.map(({ name }) => stemOf(name));
  const observed = {
    channels: new Set<string>(),
    transitions: new Set<string>(),
    values: new Array<Source>(),
  };
  const errors = names.flatMap((name) => {
    const value = reader.observable?.(name);
    const isChannel = system.channels.some(({ buffer }, i) => !buffer && stems[i] === name);
    const isOwnTransition = transitions.some(
      ({ written, sync }) =>
        written?.name === name && !(isChannel && sync && stemOf(sync.channel.name) === name),
    );
    const meanings = [
      isChannel && "a channel",
      isOwnTransition && "a transition",
      value && "a value",
    ].filter(Boolean);
    if (meanings.length > 1)
      return `"${name}" is ${meanings.join(" and ")}, so it cannot be observed; rename one of them`;
    if (isChannel) observed.channels.add(name);
    else if (named.includes(name)) observed.transitions.add(name);
    else if (value) observed.values.push({ event: name, types: [value.type], cells: value.cells });
    else {
      const globals = system.variables.flatMap((each) =>
        each.owner ? [] : (each.declared ?? each).name,
      );
      return stems.includes(name)
        ? `the channel "${name}" has a buffer, so sending and receiving are two steps; observe their transitions by name`
        : `there is no rendezvous channel, transition, global variable or expression "${name}" to observe${suggestion(name, [...stems, ...named, ...globals])}`;
    }
    return [];
  });
  if (errors.length > 0)
    throw new InputError(errors.map((message) => ({ message, file: model.options.file })));
  return new Observation(system, observed);
}

/** Throws if some event could not be the same in both, whatever its values. */
export function requireComparable(implementation: Observation, specification: Observation): void {
  const theirs = signaturesOf(specification);
  const errors = [...signaturesOf(implementation)].flatMap(([name, own]) => {
    const others = [...(theirs.get(name) ?? own)];
    const odd = [...own].find((each) => !others.includes(each));
    return odd === undefined
      ? []
      : {
          message: `"${name}" has the values (${odd}) in the implementation, but (${others[0]}) in the specification`,
        };
  });
  if (errors.length > 0) throw new InputError(errors);
}

function signaturesOf(observation: Observation): Map<string, Set<string>> {
  const { system, observed } = observation;
  const possible = actionsOf(system).filter(({ transitions }) =>
    transitions.every(({ guard }) => guard !== system.pool.constant(0)),
  );
  const signatures = new Map<string, Set<string>>();
  for (const { event, types } of [
    ...observed.values,
    ...possible.flatMap(({ transitions }) => observation.sourcesOf(transitions)),
  ]) {
    const name = stemOf(event);
    signatures.set(
      name,
      (signatures.get(name) ?? new Set<string>()).add(types.map(kindOfValues).join(", ")),
    );
  }
  return signatures;
}
