import type { AmpleSet } from "./ample-set.js";
import type { StateView } from "./state-view.js";

/** What was found in states that look alike: the same locations, and the same actions enabled. */
export class Situation {
  /** The states since the last success for which no set was known. */
  private failures = 0;
  private readonly known: Required<AmpleSet>[] = [];

  constructor(readonly locations: Int32Array) {}

  get knowsAny(): boolean {
    return this.known.length > 0;
  }

  /** A set is reused only after all that it rests on has been checked in this very state. */
  recall(view: StateView, actions: Int32Array, first: number, end: number): AmpleSet | undefined {
    search: for (const set of this.known) {
      for (const guard of set.falseGuards) if (!view.isFalse(guard)) continue search;
      let matched = 0;
      for (let i = first; i < end && matched < set.actions.length; i++) {
        if (actions[i] === set.actions[matched]) matched++;
      }
      if (matched === set.actions.length) return set;
    }
    return undefined;
  }

  /** Other guards may be false in another such state, so look again, but ever more rarely. */
  isWorthALook(): boolean {
    const count = ++this.failures;
    return (count & (count - 1)) === 0;
  }

  remember({ actions, falseGuards }: AmpleSet): void {
    this.failures = 0;
    if (!falseGuards) return;
    if (this.known.length === MOST_SETS_A_SITUATION) this.known.pop();
    this.known.push({ actions, falseGuards });
    this.known.sort((a, b) => a.actions.length - b.actions.length);
  }
}

const MOST_SETS_A_SITUATION = 8;
const MOST_SITUATIONS = 1 << 17;

/** A model has far fewer situations than states, so most ample sets need not be computed. */
export class AmpleCache {
  private readonly situations = new Map<number, Situation>();
  private readonly masks: Int32Array;
  /** The words of a state that hold a location. */
  private readonly words: Int32Array;

  constructor(
    view: StateView,
    private readonly current: Int32Array,
  ) {
    this.masks = view.locationMasks();
    this.words = Int32Array.from([...this.masks.keys()].filter((word) => this.masks[word] !== 0));
  }

  /** The situation of the current state, unless none has been added. */
  find(key: number): Situation | undefined {
    const { current, masks, words } = this;
    const situation = this.situations.get(key);
    for (let i = 0; situation && i < words.length; i++) {
      if (situation.locations[i] !== (current[words[i]] & masks[words[i]])) return undefined;
    }
    return situation;
  }

  add(key: number): Situation {
    const { current, masks, words, situations } = this;
    if (situations.size === MOST_SITUATIONS) situations.clear();
    const situation = new Situation(words.map((word) => current[word] & masks[word]));
    situations.set(key, situation);
    return situation;
  }

  keyOf(actions: Int32Array, first: number, end: number): number {
    const { current, masks, words } = this;
    let hash = 0;
    for (let i = 0; i < words.length; i++) hash = mix(hash, current[words[i]] & masks[words[i]]);
    for (let i = first; i < end; i++) hash = mix(hash, actions[i]);
    return hash >> 2;
  }
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash + value + 1, 0x9e3779b1 | 0);
  return product ^ (product >>> 15);
}
