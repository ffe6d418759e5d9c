// Breadth-first search on all ranks, a level at a time. Each expands the states that it owns.

import type { Path } from "../../graphs/path.js";
import type { Reduction, StateSpace } from "../search/graphs.js";
import { LevelExpander, type Destination } from "../search/level-expander.js";
import { Slice } from "../search/search.js";
import type { Memory } from "../store/memory.js";
import type { StateStore } from "../store/state-store.js";
import { pathBack, type GraphPart } from "./path-back.js";
import { GOAL_IS_FOUND, type Rounds } from "./rounds.js";

/** One rank's part in a distributed search. */
export interface ClusterSearch {
  readonly states: number;
  readonly transitions: number;
  /** The states that this rank has gained in each level. */
  readonly levelWidths: readonly number[];
  /** Gives an accepting lasso, if it finds one. Throws `Halted` at a goal or a limit. */
  run(): Promise<Path<Int32Array> | undefined>;
  /** Once it has halted for a goal. */
  pathToGoal(): Promise<Path<Int32Array>>;
}

const LONGEST_ROUND_MILLISECONDS = 50;

/** With a reduction it keeps deadlocks, and may miss anything else. */
export class ClusterLevels implements ClusterSearch {
  readonly levelWidths: number[] = [];
  private readonly ends: number[] = [];
  private readonly expander: LevelExpander<Destination>;

  constructor(
    private readonly space: StateSpace,
    private readonly store: StateStore,
    memory: Memory,
    private readonly rounds: Rounds,
    reduction?: Reduction,
  ) {
    this.expander = new LevelExpander(space, postingStore(store, rounds), memory, { reduction });
    for (const state of space.initialStates) if (rounds.owns(state)) store.addAll(state, 1);
  }

  get states(): number {
    return this.store.size;
  }

  get transitions(): number {
    return this.expander.transitions;
  }

  async run(): Promise<undefined> {
    const { expander, store, rounds, ends } = this;
    const consume = (records: Int32Array, count: number): void => void store.addAll(records, count);
    for (let start = 0; ; start = ends[ends.length - 1]) {
      const end = store.size;
      this.levelWidths.push(end - start);
      ends.push(end);
      expander.untaken = start;
      const produce = (): boolean => {
        expander.work(end, new Slice(LONGEST_ROUND_MILLISECONDS, rounds.quota));
        if (expander.goal !== undefined) rounds.haltFor(GOAL_IS_FOUND);
        return expander.untaken < end || !expander.isIdle;
      };
      if (!(await rounds.runLevel({ produce, consume }))) return undefined;
    }
  }

  async pathToGoal(): Promise<Path<Int32Array>> {
    const { space, store, ends, expander } = this;

    const part: GraphPart = {
      width: space.width,
      get successors() {
        return space.successors;
      },
      expand: (id) => (store.read(id, space.current), space.expand(0)),
      recordOf: (id) => (store.read(id, space.current), space.current.slice()),
    };
    const goal = await this.rounds.firstOf(
      expander.goal === undefined ? undefined : part.recordOf(expander.goal),
    );
    return {
      nodes: [
        ...(await pathBack(this.rounds, part, { ends, nodeAt: (id) => id }, ends.length - 1, goal)),
        goal,
      ],
    };
  }
}

/** A store that reads this rank's states, and sends what is added to its owners. It gives no ids. */
function postingStore(own: StateStore, rounds: Rounds): Destination {
  const noIds = new Int32Array(0);
  return {
    get added() {
      return rounds.posted;
    },
    readRun: (first, end, into) => own.readRun(first, end, into),
    addAll: (states, count) => (rounds.post(states, count), noIds),
  };
}
