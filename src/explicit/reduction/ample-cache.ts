import type { AmpleSet } from "./method.js";
import type { StateView } from "./state-view.js";

const MOST_SETS_PER_ACTION = 6;
const SITUATION_BITS = 17;

/**
 * Remembers ample sets together with the few facts that they rest on. A set is reused in any state
 * where those facts are true, so most states need no set to be computed.
 */
export class AmpleCache {
  /** By their first action, the smallest first. */
  private readonly sets: Required<AmpleSet>[][];
  /** How often each situation was met, modulo 256. Two situations may share a counter. */
  private readonly visits = new Uint8Array(1 << SITUATION_BITS);

  constructor(
    private readonly view: StateView,
    actionCount: number,
  ) {
    this.sets = Array.from({ length: actionCount }, () => []);
  }

  /** The smallest known set that is ample in the current state. */
  recall(enabled: Int32Array, first: number, end: number): AmpleSet | undefined {
    let best: AmpleSet | undefined;
    let bound = end - first;
    for (let i = first; i < end && bound > 1; i++) {
      const sets = this.sets[enabled[i]];
      for (let j = 0; j < sets.length && sets[j].actions.length < bound; j++) {
        const set = sets[j];
        if (!isAmong(set.actions, enabled, i, end) || !this.view.allHold(set.facts)) continue;
        best = set;
        bound = set.actions.length;
      }
    }
    return best;
  }

  /** True the first time that these locations and enabled actions occur together, and seldom later. */
  isWorthComputing(enabled: Int32Array, first: number, end: number): boolean {
    const { locations } = this.view;
    let hash = 0;
    for (let i = 0; i < locations.length; i++) hash = mix(hash, locations[i]);
    for (let i = first; i < end; i++) hash = mix(hash, enabled[i]);
    const visits = this.visits[hash >>> (32 - SITUATION_BITS)]++;
    return visits === 0 || visits === 15;
  }

  remember({ actions, facts }: AmpleSet): void {
    if (!facts) return;
    const sets = this.sets[actions[0]];
    if (sets.length === MOST_SETS_PER_ACTION) sets.pop();
    const position = sets.findIndex(
      (other) => (other.actions.length - actions.length || other.facts.length - facts.length) > 0,
    );
    sets.splice(position < 0 ? sets.length : position, 0, { actions, facts });
  }
}

/** Both lists are in ascending order. */
function isAmong(
  actions: readonly number[],
  enabled: Int32Array,
  first: number,
  end: number,
): boolean {
  let matched = 1;
  for (let i = first + 1; i < end && matched < actions.length; i++)
    if (enabled[i] === actions[matched]) matched++;
  return matched === actions.length;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash + value + 1, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}
