// The kinds of system that a language can give, and an engine can open.

import type { PushdownSystem } from "../model/pushdown.js";
import type { RelationalSystem } from "../model/relational/system.js";
import type { System } from "../model/system.js";

export type AnySystem = System | RelationalSystem | PushdownSystem;

export function isOfProcesses(system: AnySystem): system is System {
  return "processes" in system;
}

export function isRelational(system: AnySystem): system is RelationalSystem {
  return "signals" in system;
}

export function isPushdown(system: AnySystem): system is PushdownSystem {
  return "rules" in system;
}
