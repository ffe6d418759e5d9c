import { actionsOf, type Action } from "../../model/actions.js";
import { rangesOf } from "../../model/ranges.js";
import type { System } from "../../model/system.js";
import { layOut, type Layout } from "./layout.js";
import { writeSuccessors } from "./successors.js";

/** A compiled model, as plain data. */
export interface Program {
  readonly model: System;
  readonly actions: readonly Action[];
  readonly layout: Layout;
  readonly source: string;
}

const programs = new WeakMap<System, Program>();

export function programOf(model: System): Program {
  const program = programs.get(model) ?? compile(model);
  programs.set(model, program);
  return program;
}

function compile(model: System): Program {
  const actions = actionsOf(model);
  const ranges = rangesOf(model, actions);
  const layout = layOut(model, (variable) => ranges.rangeOf(variable));
  return { model, actions, layout, source: writeSuccessors(model, actions, layout) };
}
