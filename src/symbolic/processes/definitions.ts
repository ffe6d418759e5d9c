import { testsOf } from "../../model/enabledness.js";
import type { Transition } from "../../model/system.js";
import type { State } from "../../model/variable.js";
import { TRUE } from "../bdd/node-table.js";
import type { Analysis } from "./analysis.js";
import { casesOfActions } from "./cases.js";
import { effectOf, lockstepEffect, type Effect } from "./effects.js";
import type { SlotUse } from "./footprints.js";
import type { BitLayout } from "./layout.js";
import { lockstepSample, sampleOf, type Sample } from "./samples.js";

/** The steps of one case of an action; in lockstep, of all actions together. */
export interface StepDefinition extends SlotUse {
  readonly transitions: readonly Transition[];
  effect(): Effect;
  sample(state: State): Sample;
}

export function definitionsOf(system: Analysis, layout: BitLayout): StepDefinition[] {
  const { model, footprints } = system;
  if (model.isLockstep) {
    const slots = [...layout.bits.keys()];
    const byProcess = model.processes.map((_, process) =>
      [...footprints.keys()].filter(({ transitions }) => transitions[0].process === process),
    );
    return [
      {
        reads: slots,
        writes: slots,
        indices: [],
        transitions: [...footprints.keys()].flatMap(({ transitions }) => transitions),
        effect: () => lockstepEffect(model, byProcess, layout),
        sample: (state) => lockstepSample(model, byProcess, state),
      },
    ];
  }
  const isAbove = (slot: number, other: number): boolean =>
    layout.bits[slot][0] < layout.bits[other][0];
  return casesOfActions(system, isAbove).map(([action, footprint]) => {
    const tests = testsOf(model, action);
    return {
      ...footprint,
      transitions: action.transitions,
      effect: () => effectOf(model, action, layout, TRUE),
      sample: (state) => sampleOf(tests, action, state),
    };
  });
}
