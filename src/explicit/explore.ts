import { BreadthFirstSearch } from "./search/breadth-first.js";
import { CycleSearch } from "./search/cycle-search.js";
import type { Search } from "./search/search.js";
import type { Memory } from "./store/memory.js";
import { Crew } from "./threads/worker-pool.js";
import { collectGarbage, coreCount, sharesAtOnce } from "../host/machine.js";
import { discoveryOfPacked, type Discovery, type Exploration } from "./job/exploration.js";
import { exploreLossily } from "./explore-bitstate.js";
import { exploreOnCluster } from "./cluster/explore-on-cluster.js";
import { communicatorOf } from "./cluster/cluster.js";
import {
  assemble,
  type Assembly,
  type Extras,
  type Job,
  type Recording,
  type Target,
} from "./job/assemble.js";
import type { ReductionPlan } from "./reduction/plan.js";
import { isLackOfMemory, limitedMemory, supervise, type SearchOptions } from "./job/supervisor.js";
import type { Pausing } from "../util/pausing.js";
import { buildTrace } from "../host/within-limits.js";
import { mostWorkers } from "../host/start-worker.js";

/** Unless threads are asked for, a search counts as long from here on. */
const STATES_OF_A_LONG_SEARCH = 200_000;

/** Runs a search with the store and the threads that the options call for; a recorded one on one thread. */
export async function explore(
  target: Target,
  plan: ReductionPlan | undefined,
  options: SearchOptions,
  record?: Recording,
): Promise<Exploration> {
  const extras = { ...plan, record };
  const { store } = options;
  if (store === "bitstate") return exploreLossily(target, options);
  const reduction = plan && {
    method: plan.method,
    signs: plan.dependencies.signs.map(({ test }) => test),
  };
  const first = await exploreExactly(
    { ...target, reduction, store: store ?? "fast" },
    extras,
    options,
  );
  if (store !== undefined || !isLackOfMemory(first.cutShort)) return first;

  await collectGarbage();
  const second = await exploreExactly({ ...target, reduction, store: "compact" }, extras, options);
  return second.cutShort && second.states < first.states
    ? { ...first, cutShort: second.cutShort }
    : second;
}

async function exploreExactly(
  job: Job,
  extras: Extras,
  options: SearchOptions,
): Promise<Exploration> {
  if (options.cluster)
    return exploreOnCluster(communicatorOf(options.cluster), job, extras, options);
  const memory = limitedMemory(options);
  const assembly = assemble(job, memory, 0, extras);
  const { search, crew, discovery, levelWidths } = searchOver(assembly, memory);

  let hiring: Promise<void> | undefined;
  const tend = (): void => {
    if (hiring || (options.threads === undefined && search.states < STATES_OF_A_LONG_SEARCH))
      return;
    const helpers =
      job.fairness || extras.record
        ? 0
        : Math.min((options.threads ?? coreCount()) - 1, mostWorkers());
    hiring = helpers > 0 ? crew.hire(job, helpers) : Promise.resolve();
  };
  try {
    tend();
    if (sharesAtOnce()) await hiring;
    const cutShort = await supervise({ search, crew, tend }, options);
    crew.checkHealth();
    const { states, transitions } = search;
    const { counts } = assembly.space;
    const { result: found, cutShort: unbuilt } = cutShort
      ? {}
      : await buildTrace(discovery(), options);
    return {
      states,
      transitions,
      counts,
      levelWidths: levelWidths?.(),
      cutShort: cutShort ?? unbuilt,
      found,
      store: job.store,
      threads: crew.size,
    };
  } finally {
    await crew.dismiss();
  }
}

interface Running {
  readonly search: Search;
  readonly crew: Crew<never, unknown>;
  readonly discovery: () => Pausing<Discovery | undefined>;
  readonly levelWidths?: () => number[];
}

function searchOver(assembly: Assembly, memory: Memory): Running {
  if (!assembly.product) {
    const crew = new Crew(memory, assembly.share);
    const search = new BreadthFirstSearch(assembly.share, crew, sharesAtOnce() ? 1 : undefined);
    const discovery = function* (): Pausing<Discovery | undefined> {
      if (search.goal === undefined) return undefined;

      const { nodes } = yield* search.pathTo(search.goal);
      return yield* discoveryOfPacked({ nodes }, assembly.space.width);
    };
    return { search, crew, discovery, levelWidths: () => search.levelWidths };
  }

  const { share, product } = assembly;
  const crew = new Crew(memory, share);
  const search = new CycleSearch(share, crew);
  function* discovery(): Pausing<Discovery | undefined> {
    return search.found && (yield* product.discoveryOf(search.found));
  }
  return { search, crew, discovery };
}
