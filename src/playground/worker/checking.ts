// From the options of a draft to those of the library.

import { check, InputError, type CheckOptions, type CheckReport, type Model } from "../../index.js";
import type { Draft } from "../draft.js";
import type { PropertyBox } from "./property-box.js";

export function parametersOf({ parameters }: Draft): Record<string, string> {
  const given = parameters.trim() ? parameters.trim().split(/[\s,;]+(?=\w+\s*=(?!=))/) : [];
  const pairs = given.map((each) => {
    const [, name, value] = /^(\w+)\s*=([^]*)$/.exec(each) ?? [];
    if (!name) throw new InputError([{ message: `a parameter is NAME=VALUE, not "${each}"` }]);
    return [name, value.trim()] as const;
  });
  const twice = pairs.find(([name], i) => pairs.findIndex(([other]) => other === name) < i);
  if (twice) throw new InputError([{ message: `the parameter "${twice[0]}" is given twice` }]);
  return Object.fromEntries(pairs);
}

/** The boxes for deadlocks and assertions add to the check, even to the one that is made when no property is given. */
export async function checkDraft(
  draft: Draft,
  model: Model,
  box: PropertyBox,
  listeners: Pick<CheckOptions, "onProgress" | "onResult">,
): Promise<Pick<CheckReport, "results" | "warnings">> {
  const own = await check(model, box.properties, {
    ...listeners,
    showAutomaton: true,
    definitions: box.file,
    fairness:
      draft.fairness === "declared" ? undefined : (draft.fairness as CheckOptions["fairness"]),
    fairWhen: draft.fairWhen.split(";").filter((each) => each.trim()),
    vacuity: draft.vacuity,
  });
  const added = (["deadlock", "assertions"] as const)
    .filter((kind) => draft[kind] && !own.results.some((each) => each.kind === kind))
    .map((kind) => ({ kind }));
  if (added.length === 0) return own;
  const { results } = await check(model, added, listeners);
  const warnings = own.warnings.filter(
    ({ code }) => !(draft.assertions && code === "unchecked-assertions"),
  );
  return { results: [...own.results, ...results], warnings };
}
